import csv
from datetime import timedelta

import pytest

from srgm_engine.config.weeks import CalendarSettings
from tests.support.site import HEADLINE_ONLY, after_week

COLUMNS = ["report_id", "release_id", "reported_at", "severity", "status", "resolved_at", "duplicate_of"]


class Team:
    """Exports its bugs to a file, limits only the open ones, and runs without --as-of."""

    criteria = "[criteria]\nmin_share_found = false\nmax_open_defects = 5\n"

    tracker, columns = "", COLUMNS

    def __init__(self, site, srgm):
        self.site, self.srgm, self.today, self.bugs = site, srgm, after_week(16) + timedelta(days=2), []
        self.configure()
        for days_ago in range(40, 0, -1):
            self.file("1.0", days_ago=days_ago, status="Closed")

    def configure(self, sections=""):
        warehouse = f'[warehouse]\nurl = "{self.site.warehouse_url}"\n[run]\nretries = 0\n'
        tracker = f'[tracker]\nfile = "bugs*.csv"\n{self.tracker}'
        self.site.config.write_text(f"{tracker}{warehouse}{HEADLINE_ONLY}{self.criteria}{sections}")

    def file(self, release="1.0", severity="Major", *, days_ago=1, status="Open", **columns):
        filed = f"{self.today - timedelta(days=days_ago)} 00:00"
        number = max((int(bug["report_id"][2:]) for bug in self.bugs), default=0) + 1
        bug = {"report_id": f"B-{number}", "release_id": release, "reported_at": filed, "severity": severity}
        self.bugs.append(
            bug | {"status": status, "resolved_at": filed if status == "Closed" else None} | columns
        )
        return self.bugs[-1]

    def export(self, bugs=None, name="bugs.csv", columns=None):
        with (self.site.folder / name).open("w", newline="") as file:
            writer = csv.DictWriter(file, columns or self.columns, extrasaction="ignore", lineterminator="\n")
            writer.writeheader()
            writer.writerows(self.bugs if bugs is None else bugs)

    def night(self, bugs=None, release="1.0", days_later=1, as_of=None, columns=None, **request):
        """Exports, runs, and returns the release's status."""
        self.today += timedelta(days=days_later)
        self.export(bugs, columns=columns)
        self.site.run(as_of, **request)
        return self.site.status(release)

    def gate(self, status, *options, release="1.0"):
        return self.srgm("gate", release, *options, status=status)


@pytest.fixture
def team(site, srgm, monkeypatch):
    team = Team(site, srgm)
    monkeypatch.setattr(CalendarSettings, "today", lambda _: team.today)
    return team
