"""Sets up the demo's folder."""

from datetime import date
from importlib.resources import files
from pathlib import Path

import sqlalchemy as sa

from srgm_engine.config.weeks import CalendarSettings
from srgm_engine.demo.export import write_export
from srgm_engine.demo.product import add_faulty_reports, add_product
from srgm_engine.demo.rows import demo_rows
from srgm_engine.demo.tracker import write_tracker
from srgm_engine.demo.train import write_train
from srgm_engine.errors import InputError

# Says that the folder is the demo's, and on which day it was made.
_MARKER = ".srgm-demo"
_OWN_FILES = ("srgm.toml", "tracker.db", "warehouse.db", "report", "export", "train")


def prepare_demo(folder: Path) -> date:
    """Makes whatever is missing, and returns the Monday as of which to run its tracker."""
    marker = folder / _MARKER
    try:
        if not marker.exists():
            if taken := [name for name in _OWN_FILES if (folder / name).exists()]:
                raise InputError(f"{folder / taken[0]} is not the demo's. Choose another folder with --dir.")
            folder.mkdir(parents=True, exist_ok=True)
            marker.write_text(CalendarSettings().today().isoformat())
        monday = CalendarSettings().start_of_week(day_made(folder))
        if not (folder / "srgm.toml").exists():
            (folder / "srgm.toml").write_bytes(files("srgm_engine.demo").joinpath("srgm.toml").read_bytes())
        if not (folder / "tracker.db").exists():
            add_product(rows := demo_rows(monday), monday)
            add_faulty_reports(rows)
            write_tracker(sa.URL.create("sqlite", database=str(folder / "tracker.part")), rows)
            (folder / "tracker.part").replace(folder / "tracker.db")
        write_export(folder / "export", monday)
        write_train(folder / "train", day_made(folder))
    except OSError as error:
        raise InputError(f"Cannot set up the demo in {folder}: {error.strerror}.") from None
    return monday


def day_made(folder: Path) -> date:
    """The train's export is of this day, so that the tutorial can read it as a fresh one."""
    return date.fromisoformat((folder / _MARKER).read_text().strip())
