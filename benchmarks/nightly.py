"""Times `srgm run` beside an earlier commit, in time and memory: python -m benchmarks.nightly [TRACKER ...]

A tracker is `real` (generated, in the shape of a real one), `real-x10`, `million` (even releases, with
PostgreSQL on both sides), or a file of reports.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date, timedelta
from itertools import count
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import psutil
import psycopg
import sqlalchemy as sa

from benchmarks.postgres import running_server
from benchmarks.tracker_generator import AS_OF, generate, real_shaped
from benchmarks.versions import LAST_RELEASED, environments

Versions = Mapping[str, Mapping[str, str]]

_PROJECTS = {"real": 12, "real-x10": 120}
_EDIT = """
UPDATE problem_reports SET resolution = %s WHERE report_id IN (
    SELECT min(report_id) FROM problem_reports
    WHERE resolution IN ('Fixed', 'Invalid') AND severity = 3 AND report_id / 1000 %% 100 = 0
    GROUP BY release_id
)
"""


class Timing(NamedTuple):
    seconds: float
    gigabytes: float
    # What the command says of the releases that it fitted.
    releases: str


def timed_run(folder: Path, as_of: date, environment: Mapping[str, str], direct: bool) -> Timing:
    """Memory is the peak of all the run's processes together."""
    command = [
        str(Path(sys.executable).with_name("srgm")),
        "run",
        "--as-of",
        str(as_of),
        *(["--direct"] * direct),
    ]
    environment = {**environment, "PREFECT_HOME": str(folder / "prefect")}
    log, started, peak = folder / "run.log", time.perf_counter(), 0
    with (
        log.open("w") as output,
        psutil.Popen(command, cwd=folder, env=environment, stdout=output, stderr=subprocess.STDOUT) as run,
    ):
        processes = [run]
        for tick in count():
            if run.poll() is not None:
                break
            with suppress(psutil.NoSuchProcess):
                # Looking for children takes long enough to slow a run that uses every core.
                processes = processes if tick % 10 else [run, *run.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in processes if each.is_running()))
            time.sleep(0.1)
        seconds = time.perf_counter() - started
        if run.returncode:
            raise SystemExit(log.read_text())
    return Timing(seconds, peak / 1e9, log.read_text().split("Releases: ")[1].split(", ")[0])


def from_file(
    reports: Path, versions: Versions, folder: Path, direct: bool
) -> Iterator[tuple[Timing, Timing]]:
    """A first night and the next, into SQLite, with the report: the file's last Tuesday and Wednesday."""
    last = pd.to_datetime(pd.read_csv(reports)["reported_at"]).max().date()
    wednesday = last - timedelta(days=(last.weekday() - 2) % 7)
    for environment in versions.values():
        (site := Path(tempfile.mkdtemp(dir=folder))).joinpath("srgm.toml").write_text(
            f"[tracker]\nfile = '{reports.resolve()}'\n[report]\nfolder = 'report'\n"
        )
        first, second = (
            timed_run(site, day, environment, direct) for day in (wednesday - timedelta(days=1), wednesday)
        )
        shutil.rmtree(site)
        yield first, second


def from_postgres(versions: Versions, folder: Path, direct: bool) -> Iterator[tuple[Timing, Timing]]:
    """A first night, and one after a report of every hundredth release was edited."""

    def execute(url: str, statement: str, *values: str) -> None:
        with psycopg.connect(url, autocommit=True) as admin:
            admin.execute(statement, values or None)

    with running_server() as server:
        execute(server.get_uri(), "CREATE DATABASE tracker")
        tracker = server.get_uri("tracker")
        engine = sa.create_engine(
            tracker.replace("postgresql:", "postgresql+psycopg:"), poolclass=sa.NullPool
        )
        with engine.begin() as connection:
            generate(connection, 1000)
        execute(tracker, "VACUUM ANALYZE")
        for number, (version, environment) in enumerate(versions.items()):
            execute(server.get_uri(), f"CREATE DATABASE warehouse_{number}")
            warehouse = server.get_uri(f"warehouse_{number}")
            (folder / "srgm.toml").write_text(
                f'[tracker]\nurl = "{tracker}"\n[warehouse]\nurl = "{warehouse}"\n'
            )
            nights = []
            for resolution in ("Fixed", "Invalid"):
                execute(tracker, _EDIT, resolution)
                execute(tracker, "CHECKPOINT")
                nights.append(timed_run(folder, AS_OF, environment, direct))
            floor = copy_floor(tracker, warehouse)
            ratio = nights[0].seconds / floor
            print(f"million, {version}: {ratio:.1f} times a bare COPY of {floor:.1f} s", file=sys.stderr)
            yield nights[0], nights[1]


def copy_floor(tracker: str, warehouse: str) -> float:
    """Seconds for a bare COPY of the tracker's rows out, and of the warehouse's into empty, indexed twins."""

    def copy_out(connection: psycopg.Connection, table: str) -> bytes:
        with connection.cursor().copy(f"COPY {table} TO STDOUT") as copy:
            return b"".join(copy)

    tables = "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"
    with psycopg.connect(tracker) as connection:
        started = time.perf_counter()
        for (table,) in connection.execute(tables).fetchall():
            copy_out(connection, table)
        out = time.perf_counter() - started
    with psycopg.connect(warehouse) as connection:
        data = {table: copy_out(connection, table) for (table,) in connection.execute(tables).fetchall()}
        started = time.perf_counter()
        for table, rows in data.items():
            connection.execute(f"CREATE TABLE floor_{table} (LIKE {table} INCLUDING INDEXES)")
            with connection.cursor().copy(f"COPY floor_{table} FROM STDIN") as copy:
                copy.write(rows)
        connection.commit()
        return out + time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trackers", nargs="*", default=[*_PROJECTS, "million"])
    parser.add_argument("--against", default=LAST_RELEASED, metavar="COMMIT", help="or none")
    parser.add_argument(
        "--prefect", action="store_true", help="run the flow, with its server, instead of --direct"
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="srgm-benchmark-") as name:
        folder, direct = Path(name), not arguments.prefect
        versions = environments(arguments.against, folder)
        print(
            f"| Tracker | Night | {' | '.join(versions)} | Times as fast |\n"
            + "|---" * (len(versions) + 3)
            + "|"
        )
        for tracker in arguments.trackers:
            if tracker in _PROJECTS:
                real_shaped(_PROJECTS[tracker]).to_csv(folder / tracker, index=False)
            reports = folder / tracker if tracker in _PROJECTS else Path(tracker)
            runs = (
                from_postgres(versions, folder, direct)
                if tracker == "million"
                else from_file(reports, versions, folder, direct)
            )
            for night, timings in zip(("first", "next"), zip(*runs, strict=True), strict=True):
                cells = " | ".join(f"{each.seconds:.1f} s, {each.gigabytes:.2f} GB" for each in timings)
                ratio = timings[0].seconds / timings[-1].seconds
                print(
                    f"| {reports.name} | {night}, {timings[-1].releases} | {cells} | {ratio:.1f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
