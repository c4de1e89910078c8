"""Timestamps from text, as wall-clock times in one zone."""

import re
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from srgm_engine.errors import InputError
from srgm_engine.files.dates import EITHER_ORDER, NO_TIME, Times, read_dates
from srgm_engine.files.months import halves_of_day
from srgm_engine.files.origin import Origin, Parsed
from srgm_engine.files.patterns import floats, groups, matches, trimmed
from srgm_engine.stats.arrays import Floats

_ISO_CLOCK = r"(?-i:[T ])\d\d:\d\d(?::\d\d(?:\.\d{1,6})?)?"
_ISO_LOCAL = rf"[12]\d{{3}}-\d\d-\d\d(?:{_ISO_CLOCK})?"
_ISO_ZONED = rf"[12]\d{{3}}-\d\d-\d\d{_ISO_CLOCK}(?:(?-i:Z)|[+-]\d\d(?::?\d\d)?)"

_DATE_AND_CLOCK = (
    r"(?P<date>.+?)(?:(?:t|,? |,? at )"
    r"(?P<clock>\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\b\.?)?|\d\d? ?[ap]m)"
    r" ?(?P<zone>[a-z]{1,5}|(?:gmt|utc)?[+-]\d\d?(?::?\d\d)?)?)?"
)
_CLOCK = r"(?P<h>\d\d?)(?::(?P<m>[0-5]\d))?(?::(?P<s>[0-5]\d(?:[.,]\d+)?))? ?(?:(?P<half>[ap])\.?m\.?)?"
_OFFSET = r"(?:gmt|utc)?(?P<sign>[+-])(?P<h>[01]?\d)(?::?(?P<m>[0-5]\d))?"
# How programs print a time, and its usual form.
_PROGRAMS_FORMS = (
    (r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", ""),
    # After the offset, JavaScript, Java and Go also name the zone.
    (r"(:\d\d.*(?:[+-]\d\d:?\d\d|z)) ?(?:\(.*\)|\[.*\]|[a-z]{3,5})$", r"\1"),
    (r"(:\d\d(?: ?[ap]m)?) \(((?:gmt|utc)?[+-][\d:]+|[a-z]{3,4})\)$", r"\1 \2"),
    # C, Java and git put the year after the clock.
    (r"^([a-z]{3} \d\d?) (\d\d:\d\d:\d\d(?: \S+)?) (\d{4})\b", r"\1 \3 \2"),
)
# CST, IST and BST are left out: each names several zones.
_ZONE_NAMES = {
    0: "z ut utc gmt wet",
    1: "cet west",
    2: "cest eet",
    3: "eest msk",
    9: "jst kst",
    10: "aest",
    11: "aedt",
    12: "nzst",
    13: "nzdt",
    -4: "edt",
    -5: "est cdt",
    -6: "mdt",
    -7: "mst pdt",
    -8: "pst",
}
_ZONE_HOURS = {name: hours for hours, names in _ZONE_NAMES.items() for name in names.split()}


def parse_times(
    values: pd.Series, timezone: str | ZoneInfo, day_first: bool | None, origin: Origin
) -> Parsed:
    """Naive datetime64[us] wall-clock times in the zone. A time that names no zone is in it already."""
    zone = ZoneInfo(str(timezone))
    text = trimmed(values)
    times = np.full(len(text), NO_TIME)
    for read in (_iso, _serial_or_unix, lambda rest, zone: _free_form(rest, zone, day_first, origin)):
        left = np.isnat(times) & text.notna().to_numpy()
        if left.any():
            times[left] = read(text[left], zone)
    # An offset can push a time out of the years that Python's dates hold.
    times[(times < np.datetime64("0001")) | (times >= np.datetime64("10000"))] = NO_TIME
    result = pd.Series(times, index=text.index)
    if origin.number_cells is not None or origin.delimiter:
        _refuse_half_converted(text, result, origin)
    return Parsed(result, result.isna() & text.notna())


def _iso(text: pd.Series, zone: ZoneInfo) -> Times:
    """The fast path. One impossible date fails a whole cast, so a batch that has one is left for later."""
    times = np.full(len(text), NO_TIME)
    cells = pa.array(text)
    for pattern, written_in in ((_ISO_LOCAL, None), (_ISO_ZONED, "UTC")):
        rows = np.flatnonzero(matches(text, pattern))
        for batch in np.array_split(rows, len(rows) // 10_000 + 1):
            try:
                times[batch] = np.asarray(pc.cast(cells.take(batch), pa.timestamp("us", written_in)))
            except pa.ArrowInvalid:
                continue
        if written_in:
            times[rows] = _from_utc(times[rows], zone)
    return times


def _serial_or_unix(text: pd.Series, zone: ZoneInfo) -> Times:
    """A spreadsheet's serial days from 1954 to 2091, and Unix times in s, ms or µs from 2001 to 2033."""
    number = floats(text.where(matches(text, r"\d{5,16}(?:[.,]\d+)?")).str.replace(",", "."))
    serial = np.where((number >= 20_000) & (number < 70_000), number, np.nan)
    unix = number / np.select([number >= 1e15, number >= 1e12], [1e6, 1e3], 1)
    unix[(unix < 1e9) | (unix >= 2e9)] = np.nan
    local = np.datetime64("1899-12-30") + _elapsed(np.round(serial * 86400))
    return np.where(np.isnat(local), _from_utc(np.datetime64("1970-01-01") + _elapsed(unix), zone), local)


def _free_form(text: pd.Series, zone: ZoneInfo, day_first: bool | None, origin: Origin) -> Times:
    """Every other form. Dates, clocks and zones repeat, so each distinct one is read once."""
    plain = text.str.lower().str.replace("[\\s\u00a0\u202f]+", " ", regex=True)
    plain = plain.str.replace(r"\b([ap])\. m\.", r"\1m", regex=True)
    if plain.str.contains(r"[^ -~]|m\.$").any():
        for word, half in halves_of_day().items():
            # Chinese and Korean put it before the clock.
            plain = plain.str.replace(rf"{re.escape(word)} ?([\d:]*)$", rf"\1{half}", regex=True)
    for pattern, usual in _PROGRAMS_FORMS:
        plain = plain.str.replace(pattern, usual, regex=True)
    parts = groups(plain, _DATE_AND_CLOCK).fillna("")
    clock_of, clocks = parts["clock"].factorize()
    times: Times = read_dates(parts["date"], text, day_first, origin)
    times += _elapsed(_seconds(pd.Series(clocks)))[clock_of]

    zone_of, zones = parts["zone"].factorize()
    offsets = _offsets(pd.Series(zones))
    own_names = [str(datetime(2020, month, 1, tzinfo=zone).tzname()).lower() for month in (1, 7)]
    zoned = ~(np.isin(zones, ["", *own_names]) & np.isnan(offsets))[zone_of]
    times[zoned] = _from_utc(times[zoned] - _elapsed(offsets)[zone_of][zoned], zone)
    return times


def _refuse_half_converted(text: pd.Series, times: pd.Series, origin: Origin) -> None:
    """A spreadsheet set to the other order swaps day and month where it can, and leaves the rest as text."""
    left = matches(text, rf"{EITHER_ORDER}(?: .*)?") & times.between("1970", "2100").to_numpy()
    if not left.any():
        return
    converted = (
        times[matches(text, rf"{_ISO_LOCAL}|\d{{5}}(?:[.,]\d+)?")].dropna().dt.normalize().drop_duplicates()
    )
    days, months = converted.dt.day, converted.dt.month
    # A slip of the pen may have kept one more cell from being converted.
    if (days > 12).any() or (days == months).all() or (times[left].dt.day > 12).mean() < 0.8:
        return
    swapped = pd.to_datetime(pd.DataFrame({"year": converted.dt.year, "month": days, "day": months}))
    middle = times[left].median()
    if len(converted) >= 4 or (swapped - middle).abs().sum() < (converted - middle).abs().sum():
        raise InputError(
            f"{origin.column}: the dates after the 12th are text, such as "
            f"{origin.cell(text, int(left.argmax()))}, and the others are date cells, so the spreadsheet has "
            "probably swapped their day and month. Use the original export, or import it in the right order."
        )


def _seconds(clocks: pd.Series) -> Floats:
    parts = groups(clocks.replace("", "0"), _CLOCK)
    hour = floats(parts["h"])
    on_dial = parts["half"].isin(["a", "p"]).to_numpy()
    hour[hour > np.where(on_dial, 12, 23)] = np.nan
    hour = np.where(on_dial, hour % 12 + 12 * (parts["half"] == "p").to_numpy(), hour)
    return hour * 3600 + floats(parts["m"], 0) * 60 + floats(parts["s"].str.replace(",", "."), 0)


def _offsets(zones: pd.Series) -> Floats:
    """Seconds east of UTC."""
    parts = groups(zones, _OFFSET)
    hours = np.where(parts["sign"] == "-", -1, 1) * (floats(parts["h"]) + floats(parts["m"], 0) / 60)
    return np.where(np.isnan(hours), zones.map(_ZONE_HOURS).to_numpy(dtype=np.float64), hours) * 3600


def _elapsed(seconds: Floats) -> NDArray[np.timedelta64]:
    known = ~np.isnan(seconds)
    # Cut rather than rounded, so that 23:59:59.9999999 stays in its day.
    micro = np.floor(np.where(known, seconds, 0) * 1e6 + 1e-3).astype(np.int64).astype("timedelta64[us]")
    return np.where(known, micro, np.timedelta64("NaT"))


def _from_utc(times: Times, zone: ZoneInfo) -> Times:
    # Zone rules overflow in far years. Such a date is a typing error, whose hour does not matter.
    usual = (times > np.datetime64("1900")) & (times < np.datetime64("2200"))
    local = times.copy()
    local[usual] = pd.DatetimeIndex(times[usual], tz="UTC").tz_convert(zone).tz_localize(None).to_numpy()
    return local
