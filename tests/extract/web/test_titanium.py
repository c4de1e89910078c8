"""A company's whole tracker gives the same decisions through an API as from its file."""

from datetime import date

import pandas as pd
import pytest

from srgm_engine.config.pasting import toml
from tests.support.site import HEADLINE_ONLY, Site

pytestmark = pytest.mark.slow

SECTIONS = f"""
[classify]
severities = {{ "" = 2 }}
non_defect_resolutions = ["Not Our Bug", "Needs more info"]
unfixed_resolutions = ["Hold"]
[criteria]
like_past_releases = true
max_open_critical = 60
max_unfixed_critical = 3
{HEADLINE_ONLY}
"""
# The Mondays of the weeks in which 6.0 and 10.1 shipped, and the day after the last report.
DAYS = (date(2016, 11, 14), date(2021, 9, 27), date(2021, 11, 22))
# On Azure DevOps, a release that has just ended still gets later defects, so its own count is left out.
DECISIONS = """
    SELECT release_id, phase, decision, decision_label, ship_reason, is_ready, open_must_fix,
        CASE WHEN phase <> 'ended' THEN open_critical END
    FROM release_status ORDER BY release_id
"""


@pytest.fixture(scope="module")
def titanium(outside_data):
    def read(name):
        rows = pd.read_csv(outside_data(name), dtype=str, keep_default_na=False)
        return rows[rows["project"] == "titanium"].drop(columns="project")

    # On both services, a release and the fix version that stands for it are one thing with one name.
    reports = read("tracker_reports.csv").replace({"fix_version": r"^(\d+\.\d+)\.0$"}, r"\1", regex=True)
    return reports, read("tracker_releases.csv")


def decisions(folder, tracker):
    site = Site(folder)
    lines = [f"{key} = {toml(value)}" for key, value in tracker.items() if key != "cache"]
    site.config.write_text("\n".join(["[tracker]", 'assign_by = "date"', *lines, SECTIONS]))
    found = []
    for day in DAYS:
        site.run(day)
        blocking = site.query(
            "SELECT release_id, reported_on FROM open_reports WHERE is_blocking ORDER BY 1, 2"
        )
        found.append((site.query(DECISIONS), blocking))
    return found


@pytest.fixture(scope="module")
def from_the_file(titanium, tmp_path_factory):
    folder, (reports, releases) = tmp_path_factory.mktemp("file"), titanium
    reports.to_csv(folder / "reports.csv", index=False)
    days = releases.set_index("release_id")["released"]
    days = days.reindex(sorted({*days.index, *reports["fix_version"]} - {""}))
    pd.DataFrame({"qa_end": days, "planned_end": days}).to_csv(folder / "releases.csv")
    found = decisions(folder, {"file": "reports.csv", "releases.file": "releases.csv"})
    assert len({row[2] for status, _ in found for row in status}) > 1
    assert any(blocking for _, blocking in found)
    return found


@pytest.mark.parametrize("gitlab", ["keyset"], indirect=True)
def test_through_gitlab(gitlab, titanium, from_the_file, tmp_path):
    reports, releases = titanium
    for each in reports.itertuples():
        scoped = {
            "type": "bug",
            "severity": each.severity,
            "resolution": each.resolution,
            "found": each.release_id,
        }
        labels = [f"{scope}::{value}" for scope, value in scoped.items() if value]
        state = "closed" if each.status in ("Closed", "Resolved") else "opened"
        gitlab.add(
            each.reported_at,
            labels=labels,
            milestone=each.fix_version or None,
            state=state,
            closed=each.resolved_at,
        )
    for name, day in releases.itertuples(index=False):
        gitlab.thing("milestone", name, state="closed", due_date=day)
        gitlab.releases.append({"tag_name": f"v{name}.0", "released_at": f"{day}T12:00:00.000Z"})
    found_in = {"reports.columns.release_id": "label:found::*"}
    assert decisions(tmp_path, gitlab.settings(tmp_path, **found_in)) == from_the_file


def test_through_azure_devops(azure, titanium, from_the_file, tmp_path):
    reports, releases = titanium
    severities = {"Critical": "1 - Critical", "High": "2 - High", "Medium": "3 - Medium", "Low": "4 - Low"}
    for each in reports.itertuples():
        number = azure.add(
            each.reported_at,
            severity=severities.get(each.severity, each.severity) or None,
            found_in=each.release_id or None,
            iteration=f"Shop\\{each.fix_version}".rstrip("\\"),
        )
        if each.resolved_at:
            azure.edit(number, each.resolved_at, "Resolved", each.resolution, resolved_reason=each.resolution)
        if each.status == "Closed":
            azure.edit(number, each.resolved_at or each.reported_at, "Closed", "Verified")
        elif each.status != "Open" and not each.resolved_at:
            azure.edit(number, each.reported_at, "Resolved" if each.status == "Resolved" else "Active", None)
    for name, day in releases.itertuples(index=False):
        azure.node("iteration", f"Shop\\{name}", day)
    assert decisions(tmp_path, azure.settings(tmp_path)) == from_the_file
