"""Dates as people write them. A reader raises ValueError with the words for a fault."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache

ORDERS = ("dmy", "mdy")
_MONTHS = (
    "january januar jänner janvier enero",
    "february februar février febrero",
    "march märz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre diciembre",
)
_WEEKDAYS = (
    "monday montag",
    "tuesday dienstag",
    "wednesday mittwoch weds",
    "thursday donnerstag",
    "friday freitag",
    "saturday samstag",
    "sunday sonntag",
)
_TIME = (
    r"(?P<hour>\d\d?)(?:[:.h](?P<minute>[0-5]\d)(?:[:.](?P<second>[0-5]\d(?:[.,]\d+)?))?"
    r"|(?= ?(?:[ap]\.?m|uhr)))"
    r" ?(?:(?P<half>[ap])\.?m\.?|uhr|hrs|h)? ?(?:z|utc|gmt|bst|[cew]es?t|[ecmp][sd]t|mes?z)?"
    r" ?(?:(?P<sign>[+-])(?P<zone>\d\d):?(?P<zone_minutes>\d\d)?)?"
)
_CLOCKS = (
    re.compile(rf"(?:[ ,]+(?:at |um |- )?|(?<=\d)[t_]|(?<=\d{{4}}):){_TIME}$"),
    re.compile(rf"^(?=\d\d?:){_TIME}[ ,]+"),
    re.compile(rf" {_TIME}(?= \d{{4}}$)"),  # as in Tue Jan 20 14:30:00 2015
)
_SERIAL = re.compile(r"[1-7][0-9]{4}(\.[0-9]+)?")  # a spreadsheet's count of days
_EXCEL_ZERO = datetime(1899, 12, 30)


def is_date(cell: object) -> bool:
    """Say whether a cell could be read as a date."""
    return isinstance(cell, date) or bool(_readings(str(cell)))


def half_converted(cells: Sequence[object]) -> list[int]:
    """Return the places of the dates whose day and month a spreadsheet seems to have swapped.

    Reading 03/04/2025 in the wrong order, it converts the cells whose day is 12 or less, and leaves
    the others as text.
    """
    converted, left_as_text = {}, False
    for place, cell in enumerate(cells):
        readings = _readings(str(cell)) if not isinstance(cell, date) else {"days": cell}
        if "days" in readings:
            converted[place] = readings["days"]
        left_as_text |= len(readings) == 1 and readings.keys() < set(ORDERS)
    if not left_as_text or any(moment.day > 12 for moment in converted.values()):
        return []
    return [place for place, moment in converted.items() if moment.day != moment.month]


def date_order(cells: Iterable[object]) -> str | None:
    """Return the order of day and month that the cells show, if they show just one."""
    shown = {
        order
        for cell in set(cells)
        if isinstance(cell, str) and len(found := _readings(cell)) == 1
        for order in found
    }
    shown &= set(ORDERS)
    return shown.pop() if len(shown) == 1 else None


def read_date(cell: object, order: str | None) -> float:
    """Return a cell's date in days. `order` settles one such as 03/04/2025."""
    if isinstance(cell, date):
        moment = cell if isinstance(cell, datetime) else datetime(cell.year, cell.month, cell.day)
    else:
        readings = _readings(str(cell))
        if not readings:
            raise ValueError(
                f"{cell!r} is not a date that exists, from 1901 to 2199. Write it as 2025-04-03."
            )
        if len(set(readings.values())) > 1 and order is None:
            raise ValueError(
                f"{cell!r} may be {readings['dmy']:%d %B} or {readings['mdy']:%d %B}. Say which "
                f"with --dates dmy or --dates mdy."
            )
        if order and set(readings) < set(ORDERS) and order not in readings:
            raise ValueError(f"{cell!r} is not a date in the order {order}.")
        moment = readings.get(order or "", next(iter(readings.values())))
    return (moment.replace(tzinfo=None) - _EXCEL_ZERO) / timedelta(days=1)


@lru_cache(maxsize=4096)
def _readings(cell: str) -> dict[str, datetime]:
    """Return the text's date by each order in which it is one."""
    text = " ".join(cell.casefold().split())[:80]
    if _SERIAL.fullmatch(text):
        return {"days": _EXCEL_ZERO + timedelta(days=float(text))}
    for pattern in _CLOCKS:
        clock = pattern.search(text)
        if clock is None or (time := _time_of_day(clock)) is None:
            continue
        if days := _days(f"{text[: clock.start()]} {text[clock.end() :]}".strip()):
            return {order: day + time for order, day in days.items()}
    return _days(text)


def _time_of_day(clock: re.Match[str]) -> timedelta | None:
    hour = int(clock["hour"])
    if hour > (12 if clock["half"] else 24):
        return None
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    seconds = float((clock["second"] or "0").replace(",", "."))
    ahead = timedelta(hours=int(clock["zone"] or 0), minutes=int(clock["zone_minutes"] or 0))
    local = timedelta(hours=hour, minutes=int(clock["minute"] or 0), seconds=seconds)
    return local + ahead if clock["sign"] == "-" else local - ahead


def _named(word: str, names: Sequence[str], letters: int) -> int | None:
    """Return the number, from 1, of the one name that starts with a word of enough letters."""
    found = [n for n, each in enumerate(names, 1) if f" {word}" in f" {each}"]
    return found[0] if len(found) == 1 and len(word) >= letters else None


def _days(text: str) -> dict[str, datetime]:
    """Read a date that has no time of day. Any day of the week in it must be the right one."""
    text = re.sub(r"^((?:19|20)\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", text)
    text = re.sub(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|the|de|den)\b", " ", text)
    digits, words = re.findall("[0-9]+", text), re.findall(r"[^\W\d_]+", text)
    months = [found for word in words if (found := _named(word, _MONTHS, 3))]
    weekdays = [found for word in words if (found := _named(word, _WEEKDAYS, 2))]
    if len(months) + len(weekdays) != len(words) or len(months) + len(digits) != 3:
        return {}
    if len(months) > 1 or any(len(each) > 4 for each in digits):
        return {}
    if months:
        day, year = digits[:: -1 if len(digits[0]) == 4 else 1]
        options = {"named": (year, str(months[0]), day)}
    elif len(digits[0]) == 4:
        options = {"ymd": (digits[0], digits[1], digits[2])}
    else:
        options = {
            "dmy": (digits[2], digits[1], digits[0]),
            "mdy": (digits[2], digits[0], digits[1]),
        }
    days = {}
    for order, (year, month, day) in options.items():
        century = {4: 0, 2: 2000 if int(year) < 69 else 1900}.get(len(year))
        with suppress(ValueError):
            if century is not None and 1900 < century + int(year) < 2200:
                days[order] = datetime(century + int(year), int(month), int(day))
    return {o: day for o, day in days.items() if set(weekdays) <= {day.isoweekday()}}
