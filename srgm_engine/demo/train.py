"""A generated product that ships every two weeks, and whose bugs name the version that is out, or none."""

import random
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from pathlib import Path

from srgm_engine.demo.export import HEADINGS, write_csv

_TRAINS, _BUGS_A_WEEK = 40, 12
# The mean days that a bug stays open. A few wait for years.
_DAYS_TO_FIX = {"Blocker": 1, "Major": 12}
_SHARE_BLOCKERS, _SHARE_WAITING, _WAITING_DAYS, _SHARE_WITH_VERSION = 0.04, 0.06, 500, 0.6
# The title of each critical bug that is still open, and how many days ago it was filed.
_BLOCKERS = {"Payment fails when the card has expired": 9, "App crashes on start on old tablets": 2}
_PARTS = ("Login", "Search", "Basket", "Payment", "Profile", "Order history")
_FAULTS = ("is slow", "shows an error", "loses its input", "shows old data", "hangs offline")
_CONFIG = """\
# The demo's release train. All of its data is generated.

[tracker]
file = "bugs.csv"
assign_by = "date"
releases.file = "releases.csv"
reports.columns.title = "Summary"

[criteria]
like_past_releases = true

[report]
folder = "report"
"""


def write_train(folder: Path, today: date) -> None:
    """As the tracker stands at the start of this day. The next release is due in three days."""
    folder.mkdir(exist_ok=True)
    ship_days = {
        f"2.{number}": today + timedelta(days=3, weeks=2 * (number - _TRAINS))
        for number in range(_TRAINS + 2)
    }
    releases = ((name, day if day < today else None, day) for name, day in ship_days.items())
    write_csv(folder / "releases.csv", ("release", "qa_end", "planned_end"), releases)
    write_csv(folder / "bugs.csv", (*HEADINGS, "Summary"), _bugs(ship_days, datetime.combine(today, time())))
    if not (folder / "srgm.toml").exists():
        (folder / "srgm.toml").write_text(_CONFIG, encoding="utf-8")


def _bugs(ship_days: dict[str, date], now: datetime) -> Iterator[tuple[object, ...]]:
    chance, filed, number = random.Random(2), now - timedelta(weeks=2 * _TRAINS + 2), 0
    while (filed := filed + timedelta(minutes=round(chance.expovariate(_BUGS_A_WEEK / 7 / 24 / 60)))) < now:
        number, priority = number + 1, "Blocker" if chance.random() < _SHARE_BLOCKERS else "Major"
        is_waiting = priority == "Major" and chance.random() < _SHARE_WAITING
        days = chance.expovariate(1 / (_WAITING_DAYS if is_waiting else _DAYS_TO_FIX[priority]))
        closed = filed + timedelta(minutes=round(24 * 60 * days))
        out = [name for name, day in ship_days.items() if day < filed.date()]
        version = out[-1] if out and chance.random() < _SHARE_WITH_VERSION else None
        title = f"{_PARTS[number % len(_PARTS)]} {_FAULTS[number % len(_FAULTS)]}"
        if closed < now:
            yield f"APP-{number}", "Bug", "Closed", priority, "Fixed", filed, closed, version, title
        else:
            yield f"APP-{number}", "Bug", "In Progress", priority, None, filed, None, version, title
    for title, age in _BLOCKERS.items():
        number, filed = number + 1, now - timedelta(days=age, hours=10)
        yield f"APP-{number}", "Bug", "In Progress", "Blocker", None, filed, None, None, title
