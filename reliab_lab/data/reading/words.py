"""The column names, units and status words that the reader knows, in English and Russian."""

import re
import unicodedata
from functools import lru_cache


def _index(table: dict[str, str]) -> dict[str, str]:
    return {word.strip(): key for key, words in table.items() for word in words.split(",")}


UNITS = _index(
    {
        "h": "h, hr, hrs, hour, hours, ч, час, часы, часов, часах, моточасы, моточасов, мч",
        "days": "d, day, days, сут, сутки, суток, сутках, дн, дни, дней, днях",
        "cycles": "cycle, cycles, цикл, циклы, циклов, циклах",
        "km": "km, kilometres, kilometers, км",
        "miles": "mi, miles, миль",
        "min": "min, minutes, мин, минут, минуты",
        "s": "sec, seconds, сек, секунд",
        "weeks": "weeks, нед, недель, недели",
        "months": "months, мес, месяцев, месяцы",
        "years": "yr, years, лет, годы",
    }
)
# "failed" and "censored" columns hold flags, counts or times, depending on their company.
ROLES = _index(
    {
        "time": "time, times, t, age, life, lifetime, duration, runtime, run time, running time, run life, operating "
        "time, service time, time in service, survival time, mileage, distance, time start, lower, left, наработка, "
        "время, время работы, время наработки, возраст, ресурс, пробег, длительность, продолжительность, срок службы",
        "failure_time": "failure time, failure times, time to failure, times to failure, ttf, наработка до отказа, "
        "наработка на отказ, время до отказа, время отказа",
        "suspension_time": "suspension time, suspension times, censoring time, censored time, censored times, "
        "наработка до приостановки, наработка до цензурирования, время приостановки",
        "failed": "failed, failure, failures, fail, is failed, is failure, event, events, observed, event observed, "
        "отказ, отказы, отказал, отказало, событие, признак отказа, число отказов, количество отказов",
        "censored": "censored, censor, cens, censoring, is censored, right censored, suspended, suspension, "
        "suspensions, survivors, цензурировано, цензурирование, цензура, приостановка, приостановки, приостановлено",
        "status": "status, state, outcome, f/s, f or s, event type, статус, состояние, исход, тип события",
        "count": "count, counts, quantity, qty, freq, frequency, number of units, number in state, количество, кол во",
        "maybe_count": "n, number, units, число",
        "time_end": "time end, interval end, upper, right, конец интервала",
        "entry": "entry, entry age, entry time, late entry, age at entry, truncation, начальная наработка",
        "mode": "mode, failure mode, cause, failure cause, вид отказа, причина, причина отказа, тип отказа",
        "group": "group, design, batch, lot, группа, партия, конструкция, исполнение",
        "start": "start, started, start date, date start, start time, begin, installed, install date, installation "
        "date, date installed, in service, from, начало, дата начала, пуск, дата пуска, запуск, дата запуска, ввод, "
        "дата ввода, дата установки, дата монтажа, начало работы, дата ввода в эксплуатацию",
        "stop": "stop, stopped, stop date, date stop, stop time, end, end date, end time, finish, removed, removal "
        "date, date removed, failure date, date failed, to, конец, окончание, дата окончания, остановка, останов, "
        "дата остановки, дата останова, дата отказа, дата снятия, дата демонтажа, окончание работы",
        "unit": "unit, unit id, position, well, well no, asset, machine, engine, location, slot, tag, equipment, "
        "позиция, скважина, скв, номер скважины, no скважины, no скв, объект, агрегат, установка, оборудование",
        "run": "run, run no, run number, номер пуска",
    }
)
STATUS = _index(
    {
        "F": "f, fail, failed, failure, broken, dead, died, event, о, отказ, отказал, отказала, отказало, отк, сломан",
        "S": "s, c, susp, suspended, suspension, censored, right censored, running, still running, working, operating, "
        "ok, alive, survived, survivor, in service, active, removed, stopped, retired, withdrawn, no failure, not "
        "failed, п, ц, приостановка, приостановлен, приостановлена, приостановлено, цензурировано, цензурирование, "
        "работает, в работе, исправен, исправна, снят, снята, остановлен, без отказа, нет отказа",
        "I": "i, interval, interval censored, интервал",
        "L": "l, left censored",
    }
)
FLAGS = _index({"1": "1, true, yes, y, t, да, истина", "0": "0, false, no, n, нет, ложь"})
TOTAL = re.compile(r"((grand |sub)?totals?|sum|average|mean|итог|итого|всего|сумма|среднее)( [\w ]+)?")


@lru_cache(maxsize=4096)
def plain(cell: object) -> str:
    """A cell without its case, punctuation or stray spaces."""
    text = unicodedata.normalize("NFKC", f"{cell:.15g}" if isinstance(cell, float) else str(cell)).casefold()
    if re.fullmatch(r"\s*[-+]?\d+([.,]\d*)?\s*", text):
        return f"{float(text.replace(',', '.')):.15g}"
    return " ".join(re.sub(r"[-_.:*?\"'\u200b\ufeff]", " ", text.replace("ё", "е")).split())


def role_and_unit(header: object) -> tuple[str, str]:
    """What a column holds, and its unit of time. Either may be empty."""
    if not isinstance(header, str) or len(header) > 200:
        return "", ""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)
    name, *remark = re.split(r"[,(\[]", spaced if plain(header) not in ROLES else header, maxsplit=1)
    name, written = plain(name), " ".join("".join(remark).strip(" )]").split())
    if name in ROLES:
        return ROLES[name], UNITS.get(plain(written), written)
    if name in UNITS and len(name) > 1 or name in ("h", "ч"):
        return "time", f"{UNITS[name]} ({written})" if written else UNITS[name]
    words = re.split("[ /]", name)
    for unit, rest in ((words[-1], words[:-1]), (words[0], words[1:])):
        stem = re.sub(r" (in|в)$", "", " ".join(rest))
        if unit in UNITS and stem in ("operating", "running", "run", "service", "in service", "total", "engine"):
            return "time", UNITS[unit]
        if unit in UNITS and (stem in ROLES or stem == "to failure"):
            return ROLES.get(stem, "failure_time"), UNITS[unit]
    return "", ""
