import ast
import io
import re
import warnings

import pytest

import reliab_lab as rl
from reliab_lab.text.message import Message, doubts_among

_SETTING = r"""\w+=(?:\[[^\]]*\]|'[^']*'|"[^"]*"|True|False|\d+)"""


def settings_spelt_in(text):
    remedies = re.findall(rf"{_SETTING}(?:, {_SETTING})*", text)
    calls = [ast.parse(f"f({remedy})", mode="eval").body for remedy in remedies]
    return [{item.arg: ast.literal_eval(item.value) for item in call.keywords} for call in calls]


def check_reading(reading, warned):
    """Each entry is a message whose settings are those of its text. Each doubt has one, and was also a warning."""
    for entry in (*reading, *warned):
        assert isinstance(entry, Message), entry
        assert sorted(map(repr, entry.settings)) == sorted(map(repr, settings_spelt_in(entry)))
        assert bool(entry.settings) == (entry.severity == "doubt"), entry
    assert [(own.code, own.settings) for own in doubts_among(reading)] == [(own.code, own.settings) for own in warned]


class Attempt:
    """One reading of a file: its result, if there is one, and each doubt or refusal. Every reading is checked."""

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
        self.doubts = [item.message.args[0] for item in caught]
        check_reading(self.result.reading if self.result else (), self.doubts)
        self.codes = [doubt.code for doubt in self.doubts] + ["refused"] * bool(self.refusal)
        self.messages = self.doubts + [self.refusal] * bool(self.refusal)
        self.said = " ".join(self.messages)

    def obeyed(self):
        """For each remedy that a message gives: that message, and the reading with the remedy applied."""
        for message in self.messages:
            for settings in settings_spelt_in(message) if self.refusal else message.settings:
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
