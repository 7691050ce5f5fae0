import ast
import io
import re
import warnings

import pytest

import reliab_lab as rl

_SETTING = r"""\w+=(?:\[[^\]]*\]|'[^']*'|"[^"]*"|True|False|\d+)"""


class Attempt:
    """One reading of a file: its result, if there is one, and each doubt or refusal."""

    def __init__(self, source, reader=rl.read_life_data, **arguments):
        self.source, self.reader, self.arguments = source, reader, arguments
        self.result, self.refusal = None, ""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                self.result = reader(io.StringIO(source) if isinstance(source, str) else source, **arguments)
            except rl.InputError as error:
                self.refusal = str(error)
        assert all(item.category is rl.ReadingWarning for item in caught), caught[0]
        self.messages = [str(item.message) for item in caught] + [self.refusal] * bool(self.refusal)
        self.said = " ".join(self.messages)

    def obeyed(self):
        """For each remedy that a message spells out: that message, and the reading with the remedy applied."""
        for message in self.messages:
            for remedy in re.findall(rf"{_SETTING}(?:, {_SETTING})*", message):
                call = ast.parse(f"f({remedy})", mode="eval").body
                settings = {item.arg: ast.literal_eval(item.value) for item in call.keywords}
                yield message, Attempt(self.source, self.reader, **self.arguments | settings)

    def endings(self, steps=4):
        """Every doubt-free result to which obeying the messages leads. No remedy may leave its message standing."""
        if not self.messages:
            yield self.result
        elif steps:
            for message, following in self.obeyed():
                assert message not in following.messages, following.arguments
                yield from following.endings(steps - 1)


@pytest.fixture(scope="session")
def attempt():
    return Attempt
