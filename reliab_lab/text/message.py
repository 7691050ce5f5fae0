"""What the package tells a user: text for the reader, with a code and values for programs."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, Self

Severity = Literal["note", "caution", "doubt"]


class Remedy(str):
    """Settings that would settle a message, written as Python's keyword arguments.

    >>> Remedy(decimal=",", day_first=True)
    "decimal=',', day_first=True"
    """

    values: dict[str, Any]

    def __new__(cls, /, **values: Any) -> Self:
        self = super().__new__(cls, ", ".join(f"{name}={value!r}" for name, value in values.items()))
        self.values = values
        return self

    def __getnewargs_ex__(self) -> tuple[tuple[()], dict[str, Any]]:
        return (), self.values


class Message(str):
    """A warning or a note. It is a ``str``, so it prints; but test its ``code``, since the words may change.

    Attributes
    ----------
    code : str
        What kind of thing it says, such as "few_failures".
    severity : {"note", "caution", "doubt"}
        A note records what was done. A caution qualifies an answer. A doubt means that another reading of the input
        would change the answer.
    values : dict
        What fills its sentences, by name.
    settings : tuple of dict
        The keyword arguments that would settle it. Each dict is one way to do so.
    on_page : str
        Its wording for a report, which calls no function.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> warning = rl.fit(rl.LifeData([30, 49, 82, 90, 96])).warnings[0]
    >>> warning.code, warning.severity, warning.values["count"]
    ('few_failures', 'caution', 5)
    """

    code: str
    severity: Severity
    values: dict[str, Any]
    on_page: str

    def __new__(cls, text: str, code: str, severity: Severity, values: dict[str, Any], on_page: str) -> Self:
        self = super().__new__(cls, text)
        self.code = code
        self.severity = severity
        self.values = values
        self.on_page = on_page
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return str(self), self.code, self.severity, self.values, self.on_page

    @property
    def settings(self) -> tuple[dict[str, Any], ...]:
        found: list[dict[str, Any]] = []
        for value in self.values.values():
            if isinstance(value, Remedy):
                found.append(value.values)
            elif isinstance(value, Message):
                found += value.settings
        return tuple(found)


def on_page(text: Any) -> Any:
    """A message as a report words it. Anything else is returned as it is."""
    if not isinstance(text, Message):
        return text
    return Message(text.on_page, text.code, text.severity, text.values, text.on_page)


def _message(severity: Severity, code: str, template: str, python: str, page: str, values: dict[str, Any]) -> Message:
    """``template`` has a named field for each of the values. ``python`` and ``page`` follow it in those two places."""
    text = f"{template} {python}".strip().format_map(values)
    for_reader = f"{template} {page}".strip().format_map({name: on_page(value) for name, value in values.items()})
    return Message(text, code, severity, values, for_reader)


def note(code: str, template: str, /, *, python: str = "", page: str = "", **values: Any) -> Message:
    return _message("note", code, template, python, page, values)


def caution(code: str, template: str, /, *, python: str = "", page: str = "", **values: Any) -> Message:
    return _message("caution", code, template, python, page, values)


def doubt(code: str, template: str, /, *, python: str = "", page: str = "", **values: Any) -> Message:
    return _message("doubt", code, template, python, page, values)


def about(subject: str, message: Message) -> Message:
    """The same message, opened by what it concerns, such as a file or a part."""
    for_reader = f"{subject}: {message.on_page}"
    return Message(f"{subject}: {message}", message.code, message.severity, message.values, for_reader)


def joined(messages: Sequence[Message]) -> str:
    """Several as one paragraph, which is a message with the code of the first. It is empty if there are none."""
    if not messages:
        return ""
    first = messages[0]
    return Message(" ".join(messages), first.code, first.severity, first.values, " ".join(map(on_page, messages)))


def reason(problem: BaseException) -> Message:
    """What an exception or a warning says. One that was raised with plain text has the code "refused"."""
    if len(problem.args) == 1 and isinstance(problem.args[0], Message):
        return problem.args[0]
    return caution("refused", "{text}", text=str(problem))


def by_code(messages: Iterable[Message]) -> dict[str, Message]:
    return {message.code: message for message in messages}


def doubts_among(messages: Iterable[Message]) -> list[Message]:
    return [message for message in messages if message.severity == "doubt"]


def other_than_doubts(messages: Iterable[Message]) -> list[Message]:
    return [message for message in messages if message.severity != "doubt"]
