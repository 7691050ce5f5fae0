"""Which records are failures: from words, from 1 and 0, from a reason, or from the user's codes."""

import re
from typing import Any

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.reading import dates, words
from reliab_lab.data.reading.column import Column
from reliab_lab.data.reading.settings import NO_COLUMN, as_list
from reliab_lab.data.reading.table import Table, foremost, one_of
from reliab_lab.errors import InputError
from reliab_lab.text.message import Message, Remedy, note

ROLES = ("status", "failed", "censored", "censor")
Meaning = dict[str, str]  # a letter for each plain cell
_SIGNED = {"-1": "L", "0": "F", "1": "S"}
_ALL_FAILED = Remedy(status_column=NO_COLUMN)


def is_reason(column: Column) -> bool:
    """A column of causes, in which any unknown word names a failure."""
    is_named = column.is_a("mode", "reason") or (column.hints_at("reason") and not column.name.roles)
    return is_named and not column.is_numeric


def is_signed(column: Column) -> bool:
    """Coded as in surpyval: -1 for found failed at the first look, 0 for a failure and 1 for a suspension."""
    return -1 in column.figures and column.words <= set(_SIGNED)


def _shown(column: Column, texts: list[str]) -> list[Any]:
    """Plain texts as the file spells them."""
    spelt = {words.plain(cell): cell for cell in column.distinct if isinstance(cell, str)}
    return [int(text) if text.isdecimal() else spelt.get(text, text) for text in sorted(texts)[:12]]


def _of_kind(column: Column, meaning: Meaning, kind: str) -> list[Any]:
    return _shown(column, [text for text, letter in meaning.items() if letter == kind and text])


def _told(column: Column, meaning: Meaning) -> Message:
    failures = ", ".join(map(str, _of_kind(column, meaning, "F")))
    blank = ["an empty cell"] if meaning.get("") == "S" else []
    running = ", ".join(map(str, _of_kind(column, meaning, "S") + blank))
    told = "In {column}, failures are: {failures}; suspensions are: {running}."
    return note("status_words", told, column=str(column), failures=failures or "none", running=running or "none")


def _spelt_out(column: Column, meaning: Meaning) -> Array:
    """Each row's letter: ? where the cell has no known meaning, and "" where it is empty."""
    return column.each(lambda cell: meaning.get(words.plain(cell), "?" if words.plain(cell) else ""), "U1")


def _by_name(table: Table) -> Column | None:
    named = [column for column in table.free(*ROLES) if not column.is_dates]
    legible = [column for column in named if column.is_flags or column.is_states]
    if len(legible) > 1:  # such as failed beside censored: no choice is needed if they agree
        readings = [_spelt_out(column, _plain_meaning(column)) for column in legible]
        if all(np.array_equal(reading, readings[0]) for reading in readings):
            for column in legible[1:]:
                table.use(column, "the same status")
            return legible[0]
        if len(chosen := foremost(legible)) == 1:
            told = "The status was taken from {column}, though not all of {rivals} agree. Choose one: set {choices}."
            rivals = ", ".join(map(str, legible))
            table.doubt("statuses_disagree", told, column=chosen[0], rivals=rivals, choices=one_of("status", legible))
            return chosen[0]
    return table.only("status", legible or [column for column in named if not column.is_a("start")])


def _tells_the_status(column: Column) -> bool:
    """With no help from the name, every word must be known. Left and right alone are rather the sides of a machine."""
    kinds = {words.status_of(text) for text in column.words}
    return "" not in kinds and kinds != {"L", "S"}


def _by_cells(table: Table) -> Column | None:
    """A column that is not named for it, but holds states, or causes of which some are none."""
    unnamed = [column for column in table.spare if not column.name.roles and not column.hints_at("label")]
    for column in unnamed:
        if column.is_states and not is_reason(column) and (table.settings.has_codes or _tells_the_status(column)):
            if not column.hints_at("status") and not column.words <= set(words.STATUS):
                told = (
                    "The status was taken from the words in {column}. To confirm it, set {confirm}; if every row is "
                    "a failure, set {none}."
                )
                table.doubt("status_guessed", told, column=column, confirm=column.given_as("status"), none=_ALL_FAILED)
            return column
    for column in filter(is_reason, table.spare):
        has_survivors = "S" in _reason_meaning(column).values() or column.says_nothing.any()
        if has_survivors or table.settings.has_codes or not column.is_a("mode"):
            return column
    for column in unnamed:
        if table.settings.has_codes and column.hints_at("status") and column.has_few_values:
            return column
        if column.is_flags and len(column.words) == 2 and not column.is_numbering:
            raise InputError(
                f"{table.name} has no status column by name, but {column} may be one. Say so with status_column="
                f"{column.setting!r}, or set status_column='-' if every row is a failure."
            )
    return None


def take(table: Table) -> Column | None:
    """The status column, if there is one."""
    column = table.find("status") if "status" in table.named else _by_name(table) or _by_cells(table)
    if column is None and table.settings.has_codes:
        raise InputError(
            f"failure_code and suspension_code need a status column. Name one of {table.titles} with status_column."
        )
    return table.use(column, "status") if column else None


def _legend(column: Column) -> str:
    """The flag that means a failure, where the header says so, as in "Status (1 = running)"."""
    for flag, text in re.findall(r"\b([01]) ?[-=:–] ?([^\W\d][^,;/)\d]*)", column.title):
        if (kind := words.status_of(words.plain(text))) in ("F", "S"):
            return flag if kind == "F" else str(1 - int(flag))
    return ""


def _failure_flag(column: Column) -> str:
    return _legend(column) or ("0" if column.is_a("censored", "censor") else "1")


def _plain_meaning(column: Column) -> Meaning:
    """What the cells mean by the vocabulary alone."""
    failure = _failure_flag(column)
    flags = words.FLAGS | ({"f": "0"} if column.words == {"t", "f"} else {})
    meaning = {text: words.status_of(text) for text in column.words}
    meaning |= {text: "F" if flags[text] == failure else "S" for text in column.words if text in flags}
    return {text: letter for text, letter in meaning.items() if letter}


def _reason_meaning(column: Column) -> Meaning:
    def letter(text: str) -> str:
        is_none = text in words.NOTHING or (len(text) > 1 and words.status_of(text) == "S")
        return "S" if is_none else "F"

    return {text: letter(text) for text in column.words}


def _from_reasons(table: Table, column: Column, blank: str) -> Meaning:
    meaning = _reason_meaning(column)
    is_sure = all(words.status_of(text) for text in meaning) and not blank
    if blank:
        meaning[""] = blank
    if is_sure or "status" in table.named:
        table.notes.append(_told(column, meaning))
    else:
        told = (
            "There is no status column, so it was read from the causes. {meaning} To confirm it, set {confirm}. If "
            "other causes are no failures, list them in suspension_code. If every row is a failure, set {none}."
        )
        ways = {"confirm": column.given_as("status"), "none": _ALL_FAILED}
        table.doubt("status_from_causes", told, meaning=_told(column, meaning), **ways)
    return meaning


def _from_words(table: Table, column: Column) -> Meaning:
    if column.words in ({"1", "2"}, {"2"}):
        raise InputError(
            f"{table.name}, {column} is coded 1 and 2, and programs differ on which is a failure. Set failure_code=1 "
            "or failure_code=2."
        )
    if is_signed(column):
        told = "In {column}, 0 was read as a failure, 1 as a suspension, and -1 as a failure at some time before."
        if "status" in table.named:
            table.note("signed_flags", told, column=column)
        else:
            told += " To confirm it, set {confirm}; if not, give failure_code."
            table.doubt("signed_flags", told, column=column, confirm=column.given_as("status"))
        return _SIGNED
    meaning = _plain_meaning(column)
    flags = {text: letter for text, letter in meaning.items() if text in words.FLAGS or column.is_flags}
    if flags:
        failure = _failure_flag(column)
        told = "In {column}, {flag} ({word}) was read as a failure."
        said = {"column": column, "flag": failure, "word": "yes" if failure == "1" else "no"}
        if column.is_a("failed", "censored") or _legend(column):
            table.note("failure_flag", told, **said)
        else:
            same = (_of_kind(column, flags, "F") or [int(failure)])[0]
            other = (_of_kind(column, flags, "S") or [1 - int(failure)])[0]
            told += " Programs differ on this. If it means still running, set {other}; if it is right, set {confirm}."
            ways = {"other": Remedy(failure_code=other), "confirm": Remedy(failure_code=same)}
            table.doubt("failure_flag", told, **said, **ways)
    elif not set(meaning) <= set(words.STATUS):
        table.notes.append(_told(column, meaning))
    return meaning


def _coded(table: Table, column: Column, argument: str) -> set[str]:
    """The cells that the user's codes stand for. "Failed" also stands for "Failed - seal"."""
    given = getattr(table.settings, argument)
    codes = {words.plain(code) for code in as_list(given)}
    found = {text for text in column.words if text in codes or words.FLAGS.get(text) in codes}
    words_alone = tuple(f"{code} " for code in codes if words.STATUS.get(code))
    found |= {text for text in column.words if text.startswith(words_alone) and words.status_of(text)}
    if codes and not found and len(column.words) + column.blank.any() > 1:
        held = ", ".join(map(str, _shown(column, list(column.words))))
        raise InputError(f"{argument}: no cell of {column} is {given!r}. It holds {held}.")
    return found


def _from_codes(table: Table, column: Column) -> Meaning:
    failures, running = (_coded(table, column, argument) for argument in ("failure_code", "suspension_code"))
    rest = ""
    if table.settings.suspension_code is None:
        rest = "S"
    elif table.settings.failure_code is None:
        rest = "F"
    known = {text: words.STATUS[text] for text in column.words if text in words.STATUS and not column.is_flags}
    if is_reason(column):
        known = {text: "S" for text, letter in _reason_meaning(column).items() if letter == "S"}
    meaning = dict.fromkeys(column.words, rest) | known | dict.fromkeys(failures, "F") | dict.fromkeys(running, "S")
    if column.says_nothing.any() and (is_reason(column) or column.words in (failures, running)):
        meaning[""] = "F" if column.words == running and not is_reason(column) else "S"  # only one kind is marked
    elif column.says_nothing.any() and column.hints_at("label"):  # a remark is made only where needed
        meaning[""] = rest
    meaning = {text: letter for text, letter in meaning.items() if letter}
    table.notes.append(_told(column, meaning))
    overruled = [text for text in column.words - running if meaning.get(text) == "S" and words.status_of(text) == "F"]
    if overruled and not column.is_flags:
        shown = _shown(column, overruled)
        table.doubt(
            "codes_overrule_words",
            "In {column}, {cells} read like failures, but were taken as suspensions. To count them, set {use}; if "
            "not, set {confirm}.",
            column=column,
            cells=", ".join(map(repr, shown)),
            use=Remedy(failure_code=_of_kind(column, meaning, "F") + shown),
            confirm=Remedy(suspension_code=_of_kind(column, meaning, "S")),
        )
    return meaning


def letters(table: Table, column: Column, known: Array | None = None, blank_reason: str = "S") -> Array:
    """F, S, I or L (found failed at the first look) for each row. One that is ``known`` otherwise may stay ""."""
    needed = np.ones(len(table), dtype=bool) if known is None else ~known
    if column.is_dates:
        told = "A row with a date in {column} is a failure, and one without is a suspension."
        table.note("status_from_dates", told, column=column)
        return np.where(column.each(dates.is_date, bool), "F", "S")
    if table.settings.has_codes:
        meaning = _from_codes(table, column)
    elif is_reason(column):
        has_blanks = np.any(needed & column.says_nothing)
        meaning = _from_reasons(table, column, blank_reason if has_blanks else "")
    else:
        meaning = _from_words(table, column)
    found = _spelt_out(column, meaning)
    if len(column.words) == 1:
        mark = _shown(column, list(column.words))[0]
        argument = "suspension_code" if column.is_a("censored", "censor") or "S" in meaning.values() else "failure_code"
        remedy = f"If only one kind of row is marked, set {argument}={mark!r}."
        if not meaning and not column.name.roles:
            remedy += f" If the mark is for the units that did not fail, set suspension_code={mark!r}."
    else:
        held = ", ".join(map(repr, _shown(column, list(column.words))))
        remedy = f"Write F or S, or list in failure_code those of {held} that mean a failure."
        if "?" not in found and found[-1] == "" and np.sum(found == "") == 1:
            remedy += f" If the row is no record, set {table.skipping(-1)}."
    table.refuse_any((found == "?") | ((found == "") & needed), column, f"is not a known status. {remedy}")
    return found


def of_runs(table: Table, running: Array) -> Array:
    """F or S for each run. With no status column, one that has stopped has failed."""
    column = take(table)
    if column is None:
        table.note("all_stops_failed", "There is no status column, so every run that has stopped ended in a failure.")
        return np.where(running, "S", "F")
    found = letters(table, column, running, blank_reason="F")
    table.refuse_any((found == "I") | (found == "L"), column, "does not apply to a run. Use F or S.")
    stopless = running & (found == "F")
    table.refuse_any(stopless, column, "marks a failure, but the run has no stop. Give the date of the failure.")
    return np.where(running, "S", found)
