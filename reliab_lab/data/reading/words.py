"""The vocabulary, and what a single cell says. The words themselves are in vocabulary.toml."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from pathlib import Path

_VOCABULARY = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text("utf-8"))


def entries(section: str) -> dict[str, list[str]]:
    """The lists of one section, by key."""
    return {key: [" ".join(word.split()) for word in text.split(",")] for key, text in _VOCABULARY[section].items()}


def _index(section: str) -> dict[str, str]:
    return {word: key for key, found in entries(section).items() for word in found}


def finders(section: str) -> dict[str, re.Pattern[str]]:
    """For each list of a section, a pattern that finds its words in a plain text."""

    def finder(found: list[str]) -> re.Pattern[str]:
        choices = "|".join(re.escape(word).replace(r"\*", r"\w*") for word in found)
        return re.compile(rf"(?<!\w)(?:{choices})(?!\w)")

    return {key: finder(found) for key, found in entries(section).items()}


UNITS = _index("units")
STATUS = _index("status")
FLAGS = _index("flags")
NOTHING = {"", *entries("cells")["nothing"]}
ENDLESS = set(entries("cells")["endless"])
RUNNING = set(entries("cells")["running"])
_STATUS_WORDS = finders("status_words")


@lru_cache(maxsize=4096)
def plain(cell: object) -> str:
    """A cell without its case, punctuation or stray spaces."""
    text = unicodedata.normalize("NFKC", f"{cell:.15g}" if isinstance(cell, float) else str(cell)).casefold()
    if re.fullmatch(r"\s*[-+]?\d+([.,]\d*)?\s*", text):
        return f"{float(text.replace(',', '.')):.15g}"
    return " ".join(re.sub(r"[-_.:*?\"'\u200b\ufeff]", " ", text.replace("ё", "е")).split())


def is_open(cell: object) -> bool:
    """Whether a cell gives no value: it is empty, or says *, NA or inf."""
    return plain(cell) in NOTHING or plain(cell) in ENDLESS


def may_tell_of_survival(cell: object) -> bool:
    """Whether a remark has a word such as "withdrawn" in it, or denies a failure. It is enough for a doubt."""
    text = plain(cell)
    is_denied = _STATUS_WORDS["F"].search(text) and _STATUS_WORDS["negation"].search(text)
    has_word = any(STATUS.get(word) == "S" for word in text.split() if len(word) > 5)
    return bool(is_denied or has_word or is_survival(cell))


def is_survival(cell: object) -> bool:
    """Whether it says in words, not by a letter or two, that the unit did not fail."""
    return len(plain(cell)) > 2 and status_of(plain(cell)) == "S"


def status_of(text: str) -> str:
    """F, S, I or L for a plain text, or "" if its words do not settle it."""
    if text in STATUS:
        return STATUS[text]
    kinds = [kind for kind, finder in _STATUS_WORDS.items() if finder.search(text)]
    return kinds[0] if kinds in (["F"], ["S"]) else ""
