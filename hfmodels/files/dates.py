"""Dates as people write them. A reader raises ValueError with the words for a fault."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

ORDERS = ("dmy", "mdy")
_MONTHS = (
    "jan",
    "feb",
    "mar mär mrz",
    "apr",
    "may mai",
    "jun",
    "jul",
    "aug",
    "sep",
    "oct okt",
    "nov",
    "dec dez",
)
_CLOCK = re.compile(
    r"[t ,]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|([+-])(\d\d):?(\d\d))?$"
)
_EXCEL_ZERO = datetime(1899, 12, 30)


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
            raise ValueError(f"{cell!r} is not a date. Write it as 2025-04-03.")
        if len(set(readings.values())) > 1 and order is None:
            raise ValueError(
                f"{cell!r} may be {readings['dmy']:%d %B} or {readings['mdy']:%d %B}. Say which "
                f"with --dates dmy or --dates mdy."
            )
        if order and set(readings) < set(ORDERS) and order not in readings:
            raise ValueError(f"{cell!r} is not a date in the order {order}.")
        moment = readings.get(order or "", next(iter(readings.values())))
    return (moment.replace(tzinfo=None) - _EXCEL_ZERO) / timedelta(days=1)


def _readings(cell: str) -> dict[str, datetime]:
    """Return the text's date by each order in which it is one."""
    text, time = cell.strip().casefold().replace("\u00a0", " ")[:60], timedelta()
    if clock := _CLOCK.search(text):
        hour = int(clock[1]) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[1])
        time = timedelta(hours=hour, minutes=int(clock[2]), seconds=float(clock[3] or 0))
        if clock[5]:
            time -= int(f"{clock[5]}1") * timedelta(hours=int(clock[6]), minutes=int(clock[7]))
        text = text[: clock.start()]
    if re.fullmatch(r"[1-7]\d{4}(\.\d+)?", text):  # a spreadsheet's count of days
        return {"days": _EXCEL_ZERO + timedelta(days=float(text))}
    text = re.sub(r"^((?:19|20)\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", text)
    words = re.findall(r"[0-9]+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    if len(words) != 3:
        return {}
    named = [n for word in words for n, names in enumerate(_MONTHS, 1) if word[:3] in names.split()]
    digits = [word for word in words if re.fullmatch("[0-9]{1,4}", word)]
    if len(named) == 1 and len(digits) == 2:
        day, year = digits[:: -1 if len(digits[0]) == 4 else 1]
        options = {"named": (year, str(named[0]), day)}
    elif len(digits) != 3:
        return {}
    elif len(digits[0]) == 4:
        options = {"ymd": (digits[0], digits[1], digits[2])}
    else:
        options = {
            "dmy": (digits[2], digits[1], digits[0]),
            "mdy": (digits[2], digits[0], digits[1]),
        }
    found = {}
    for order, (year, month, day) in options.items():
        century = {4: 0, 2: 2000 if int(year) < 69 else 1900}.get(len(year))
        try:
            if century is not None:
                found[order] = datetime(century + int(year), int(month), int(day)) + time
        except (ValueError, OverflowError):
            continue
    return found
