"""Other files of the kinds in test_cases.py, and those that look alike but must be left alone."""

import json
import re
import sqlite3
import tomllib
from contextlib import closing
from datetime import date, timedelta

import pandas as pd
import pytest
from babel.dates import format_date

from srgm_engine import api
from srgm_engine.extract.queries import Query, preset_query
from srgm_engine.files.origin import Origin
from srgm_engine.files.times import parse_times
from srgm_engine.guess.series import read_series
from tests.support.advice import configure, paste_columns, read, run

pytestmark = pytest.mark.slow

DAYS = [date(2025, 3, 3) + timedelta(days=3 * n) for n in range(12)]
DEFECTS = [12, 15, 11, 9, 8, 6, 4, 3, 2, 1]
HOURS = [40, 37.5, 42, 40, 38.5, 40, 41, 36, 40, 39.5]


def write(site, name="bugs.csv", **columns):
    """Twelve rows; a shorter list of values is repeated."""
    frame = pd.DataFrame({heading: (list(values) * 12)[:12] for heading, values in columns.items()})
    frame.to_csv(site.folder / name, index=False)
    hours = '[tracker.test_hours]\nfile = "hours.csv"\n' * (site.folder / "hours.csv").exists()
    site.config.write_text(f'[tracker]\nfile = "bugs.csv"\n{hours}[fit]\ncompare_models = []\n')


def own_log(site, **columns):
    write(site, id=range(1, 13), created=DAYS, **columns)


@pytest.mark.parametrize(
    ("values", "role"),
    [
        (["Bug", "Story", "Task"], "issue_type"),
        (["Fehler", "Aufgabe"], "issue_type"),
        (["bug, ui", "enhancement", "bug"], "labels"),
        (["P1", "P2", "P3"], "severity"),
        (["1 - Critical", "4 - Low"], "severity"),
        (["Hoch", "Niedrig"], "severity"),
        (["Ouvert", "Fermé", "En cours"], "status"),
        (["Bug", "Suggestion", "CR", "Idea"], "issue_type"),
        (["Code", "Config", "Data", "Not a bug"], "resolution"),
        (["v1.2", "v1.3"], "release_id"),
        (["Release 7", "Release 8"], "release_id"),
    ],
)
def test_a_column_is_known_by_its_values(site, srgm, values, role):
    own_log(site, Zzz=values)
    assert f'{role} = "?"  # "Zzz" to use it, or "" to do without' in srgm("run", "--direct", status=2)
    configure(site, "tracker.reports.columns", **{role: ""})
    assert read(site)[1] == 12


@pytest.mark.parametrize(
    "columns",
    [
        {"Story points": ["0.5", "1.0", "2.0"]},
        {"Browser": ["Chrome 120.0", "Firefox 121.0"]},
        {"Area": ["Documentation", "Search", "Login", "Support"]},
        {"State": ["CA", "NY"]},
        {"Complexity": ["High", "Low"], "Device": ["iOS 17.1", "iOS 16.4"]},
        {"Type": ["Bug"]},
        {"Build": ["3.10"]},
        {"severity": ["major"], "Priority": ["High", "Low"]},
        {"version": ["1.0"], "Fixed in": ["1.1", "1.2"]},
        {"Title": [f"Crash in dialog {n}" for n in range(12)], "Updated": DAYS},
    ],
)
def test_columns_that_change_nothing_are_no_question(site, columns):
    own_log(site, **columns)
    assert read(site)[1] == 12


def test_no_date_is_guessed_for_the_day_of_filing(site, srgm):
    write(site, Numer=range(1, 13), Wykryto=DAYS, Zmieniono=DAYS)
    paste_columns(site, srgm("run", "--direct", status=2))
    assert "still has \"?\" for 'reported_at'" in srgm("check", status=2)
    configure(site, "tracker.reports.columns", reported_at="Wykryto")
    assert read(site)[1] == 12


@pytest.mark.parametrize(
    "language", ["de", "fr", "es", "pt", "it", "nl", "pl", "cs", "ru", "ja", "ko", "zh", "fi"]
)
def test_every_month_is_read(language):
    days = [date(2025, month, 13) for month in range(1, 13)]
    cells = pd.Series([f"13/{format_date(day, 'MMM', language)}/25 4:05 PM" for day in days])
    times = parse_times(cells, "UTC", None, Origin("")).values
    assert (times.dt.date.tolist(), set(times.dt.hour)) == (days, {16})


@pytest.mark.parametrize(
    "cell",
    [
        "07/10월/26 8:41 오후",
        "07/十月/26 8:41 下午",
        "7/Okt/26 8:41 nachm.",
        "07/oct./26 8:41 p. m.",
        "2026年10月7日 午後8:41",
    ],
)
def test_halves_of_the_day(cell):
    assert str(parse_times(pd.Series([cell]), "UTC", None, Origin("")).values[0]) == "2026-10-07 20:41:00"


def test_a_german_jira_export(site):
    write(
        site,
        Vorgangsschlüssel=[f"A-{n}" for n in range(12)],
        Vorgangstyp=["Fehler", "Fehler", "Aufgabe"],
        Status=["Fertig"],
        Priorität=["High"],
        Lösung=["Fertig", "Duplikat", "Fertig"],
        Erstellt=[f"{n + 3:02}/Mär/25 15:45" for n in range(12)],
    )
    assert read(site)[:4] == (4, 0, 4, 4)


def test_a_french_redmine_export(site):
    columns = {
        "#": range(1, 13),
        "Tracker": ["Anomalie", "Anomalie", "Evolution"],
        "Statut": ["Fermé", "Rejeté", "Nouveau"],
    }
    write(site, **columns, Priorité=["Normal"], Créé=[f"{x:%d/%m/%Y} 10:00" for x in DAYS])
    assert read(site)[:4] == (4, 0, 4, 4)


def test_a_gitlab_export_goes_by_its_labels(site, srgm):
    labels = ["type::bug,severity::high", "type::bug,severity::low", "type::feature", "duplicate,type::bug"]
    columns = {"Issue ID": range(1, 13), "Created At (UTC)": [f"{x} 10:00:00" for x in DAYS]}
    write(site, **columns, State=["Closed"], Labels=labels, Milestone=["17.1", "17.2"])
    assert '"Milestone" to use it' in srgm("run", "--direct", status=2)
    configure(site, "tracker.reports.columns", release_id="")
    assert read(site)[:4] == (3, 0, 3, 3)


@pytest.mark.parametrize("form", ["list", "pages", "lines"])
def test_githubs_json(site, srgm, form):
    def issue(number, labels, **fields):
        labels = [{"name": name, "color": "f00"} for name in labels]
        return {"number": number, "createdAt": "2025-03-03T10:00:00Z", "labels": labels} | fields

    issues = [
        issue(1, ["bug"], state="CLOSED", stateReason="COMPLETED"),
        issue(2, ["bug"], state="CLOSED", stateReason="DUPLICATE"),
        issue(3, ["kind/bug", "priority: critical"], state="OPEN", stateReason=None),
        issue(4, ["enhancement"], state="OPEN"),
        issue(5, [], state="OPEN"),
        issue(6, ["bug"], state="CLOSED", pull_request={"url": "https://example.org/6"}),
    ]
    pieces = {"list": [issues], "pages": [issues[:2], issues[2:]], "lines": issues}[form]
    own_log(site)
    (site.folder / "bugs.csv").write_text("\n".join(map(json.dumps, pieces)))
    assert run(site, srgm)[:4] == (1, 1, 1, 3)
    assert site.status("all").open_critical == 1
    assert re.search(r"\(no label\) +1 +UNKNOWN: left out", srgm("check"))


@pytest.mark.parametrize(
    ("heading", "values", "hours"),
    [
        ("hours", [3600, 7200, 5400], 18),
        ("durationMinutes", [61, 119, 90], 18),
        ("hours", [3_600_000, 7_200_000, 5_400_000], 18),
        ("hours", [8 * n + n % 3 for n in range(1, 13)], 96),
    ],
    ids=["seconds", "minutes", "milliseconds", "running total"],
)
def test_hours_that_cannot_be_right_are_questioned(site, srgm, heading, values, hours):
    write(site, "hours.csv", date=DAYS, **{heading: values})
    own_log(site)
    configure(site, "tracker.test_hours.columns", hours=heading)
    key, value = re.search(r'Set (\w+) = "([\w-]+)"', srgm("run", "--direct", status=2)).groups()
    configure(site, "tracker.test_hours", **{key: value})
    assert read(site)[4] == pytest.approx(hours)


def test_a_large_teams_hours_are_not(site):
    write(site, "hours.csv", date=DAYS, hours=[1200, 1150, 1310, 980])
    own_log(site)
    assert read(site)[4] == 3 * 4640


def test_rows_lost_in_a_pattern_stop_the_run_and_a_slip_does_not(site, srgm):
    write(site, id=range(12), created=[*DAYS[:9], "13/Xyz/25", "14/Xyz/25", "15/Xyz/25"])
    assert "3 of 12 values are not a date" in srgm("run", "--direct", status=2)
    configure(site, "tracker.reports", skip_unreadable=True)
    assert read(site)[1] == 9
    write(site, id=range(12), created=[*DAYS[:10], "2025-02-30", "tbd"])
    assert read(site)[1] == 10


def test_init_marks_what_it_cannot_decide(site, srgm):
    dates = [f"0{n % 9 + 1}/03/2025" for n in range(12)]
    write(
        site,
        Ticket=range(1, 13),
        Raised=dates,
        Prio=["P1", "P4"],
        Outcome=["Fixed", "Parked"],
        Kind=["Bug", "Bug", "Oddity"],
    )
    site.config.unlink()
    assert 'Replace each "?" in it (5)' in srgm("init", "bugs.csv")
    written = tomllib.loads(site.config.read_text())
    assert written["tracker"]["reports"]["columns"] == {
        "report_id": "Ticket",
        "reported_at": "Raised",
        "issue_type": "Kind",
        "severity": "Prio",
        "resolution": "Outcome",
    }
    assert written["criteria"] == {"like_past_releases": True}
    assert 'still has "?"' in srgm("run", "--direct", status=2)
    configure(site, "tracker.reports", day_first=True, bug_types=["Bug"])
    configure(site, "classify", severities={"P1": 3, "P4": 2}, resolutions={"Parked": "non_defect"})
    assert run(site, srgm)[:4] == (4, 0, 4, 4)


def test_init_suggests_joining_small_versions(site, srgm):
    own_log(site, version=[f"{1 + n // 6}.0.{n}" for n in range(12)])
    site.config.unlink()
    srgm("init", "bugs.csv")
    site.config.write_text(site.config.read_text().replace("# version_patterns", "version_patterns"))
    run(site, srgm)
    assert site.column("SELECT release_id FROM release_status ORDER BY 1") == ["1.0", "2.0"]


def test_bug_types_choose_from_a_database_too(each_site):
    site = each_site
    site.edit_tracker("CREATE TABLE t (report_id int, release_id text, reported_at text, issue_type text)")
    rows = [
        f"({n}, '1.0', '2025-03-04', '{kind}')"
        for n, kind in enumerate(["Störung", "Störung", "It''s a task"])
    ]
    site.edit_tracker(f"INSERT INTO t VALUES {', '.join(rows)}")
    site.configure(
        "[tracker.releases]\nenabled = false\n[tracker.test_hours]\nenabled = false\n"
        '[tracker.reports]\nquery = "SELECT * FROM t"\nbug_types = ["Störung"]'
    )
    site.run(DAYS[-1])
    assert site.column("SELECT sum(pending) FROM weekly_metrics") == [2]


def test_for_sql_server_a_with_stays_at_the_top():
    """No SQL Server is at hand, but SQLite takes the same form."""
    query = Query(
        "-- SELECT\nWITH a (n) AS (SELECT ')' UNION SELECT 'x'), "
        "[b c] AS (SELECT n FROM a)\nSELECT n FROM [b c];"
    )
    text = query.select(["n"], "n <> 'x'", "mssql")
    assert not re.search(r"\(\s*(--.*\s*)?WITH", text)
    with closing(sqlite3.connect(":memory:")) as database:
        assert database.execute(text).fetchall() == [(")",)]


def test_no_preset_of_bugzillas_needs_with():
    queries = (preset_query("bugzilla", name, "mysql").sql for name in ("reports", "releases", "test_hours"))
    assert not any(re.search(r"(?m)^WITH\b", query) for query in queries)


def series(site, text):
    (site.folder / "series.csv").write_text(text)
    [one] = read_series(site.folder / "series.csv")
    return one.cum_time.tolist(), one.cum_counts.tolist(), one.observed_until, one.exact


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("time,fault,indicator\n3,0,1\n0,0,1\n5,0,1\n4,0,0\n", ([3, 3, 8], [1, 2, 3], 12, True)),
        ("time,fault\n1,5\n1,3\n2,1\n", ([1, 2, 4], [5, 8, 9], 4, False)),
        ("time,fault,type\n1,5,0\n1,3,1\n2,1,0\n", ([1, 2, 4], [5, 9, 10], 4, False)),
        ("Seconds\n1 3 1\n2 30 1\n3 113 2\n", ([3, 33, 146], [1, 2, 3], 146, True)),
        ("Hours\n1 4 56 1\n1 2 56 2\n2 3 40 1\n", ([56, 96], [6, 9], 96, False)),
        ("week hours defects\n1 40 5\n2 30 3\n3 20 1\n", ([40, 70, 90], [5, 8, 9], 90, False)),
    ],
    ids=["pysrat times", "pysrat counts", "Rsrat mixed", "CASRE times", "CASRE counts", "spaces"],
)
def test_other_tools_layouts(site, text, right):
    assert series(site, text) == right


@pytest.mark.parametrize(
    "labels",
    [
        [f"2023-W{n}" for n in range(48, 53)] + [f"2024-W0{n}" for n in range(1, 6)],
        [f"KW {n}" for n in (49, 50, 51, 52, 1, 2, 3, 4, 5, 6)],
        [f"Q{n % 4 + 1} {2022 + n // 4}" for n in range(10)],
        [f"{x:%b-%y}" for x in pd.date_range("2023-09-01", periods=10, freq="MS")],
        [f"{x:%B}" for x in pd.date_range("2023-09-01", periods=10, freq="MS")],
        [
            f"{x:%d %b} - {x + timedelta(days=4):%d %b}"
            for x in pd.date_range("2023-12-04", periods=10, freq="7D")
        ],
    ],
)
def test_periods_under_any_heading_are_checked(labels):
    frame = pd.DataFrame({"Zzz": labels, "defects": DEFECTS})
    assert api.fit(frame).defects_found[0] == 71
    with pytest.raises(api.InputError, match="oldest first"):
        api.fit(frame[::-1])
    with pytest.raises(api.InputError, match="Add the missing rows"):
        api.fit(frame.drop([5, 6]))


def test_subtotals_are_known_by_their_numbers(site):
    rows = [f"Sprint {n + 1},{HOURS[n]},{DEFECTS[n]}" for n in range(10)]
    rows[5:5] = ["Alpha,198,55"]
    text = "\n".join(["Sprint,Hours,Defects", *rows, "Beta,196.5,16", "Alles,394.5,71", "Schnitt,39.45,7.1"])
    assert series(site, text)[1][-1] == 71


def test_a_week_that_happens_to_be_a_sum_is_kept(site):
    assert series(site, "Week,Hours,Defects\nW1,10,1\nW2,20,2\nW3,5,1\nW4,5,1\nW5,40,5\n")[1][-1] == 10


def test_other_counts_are_no_effort():
    frame = pd.DataFrame(
        {"Week": range(1, 11), "Defects": DEFECTS, "Fixed": DEFECTS[::-1], "Critical": [1, 0] * 5}
    )
    assert api.fit(frame).defects_found[0] == 71


def sheet(labels, *others):
    rows = [f"{label},{hours},{count},2" for label, hours, count in zip(labels, HOURS, DEFECTS, strict=True)]
    return ["Sprint,Hours,Defects,Testers", *rows, *others]


MONTHS = [f"{x:%b}" for x in pd.date_range("2023-01-01", periods=10, freq="MS")]


@pytest.mark.parametrize(
    "lines",
    [
        sheet(MONTHS, "YTD,394.5,71,3"),
        [",".join(line.split(",")[::-1]) for line in sheet(MONTHS, "YTD,394.5,71,3")],
        sheet(MONTHS, "Target,400,80,3"),
        sheet(
            [
                f"{x:%d.%m.}-{x + timedelta(4):%d.%m.}"
                for x in pd.date_range("2025-03-03", periods=10, freq="7D")
            ]
        ),
        sheet(range(1, 11), "1-10,394.5,71,as of Friday"),
        [sheet(MONTHS)[0], "Year,394.5,71,3", *sheet(MONTHS)[1:]],
        sheet([f"Alpha {n}" for n in range(1, 6)] + [f"Beta {n}" for n in range(1, 5)] + ["Hardening"]),
        sheet([f"Week of {x:%B} {x.day}" for x in pd.date_range("2025-03-03", periods=10, freq="7D")]),
        sheet([22, 23, 24, 25, 26, 1, 2, 3, 4, 5]),
    ],
)
def test_ten_periods_however_they_are_labelled(site, lines):
    counts = series(site, "\n".join(lines))[1]
    assert (len(counts), counts[-1]) == (10, 71)


@pytest.mark.parametrize("form", ["Week {0} (day {0})", "{}. Woche", "25W{:02}", "CW{}/25"])
def test_the_newest_first_is_noticed_beside_row_numbers(form):
    frame = pd.DataFrame(
        {"#": range(1, 11), "Zzz": [form.format(n) for n in range(10, 0, -1)], "defects": DEFECTS}
    )
    with pytest.raises(api.InputError, match="oldest first"):
        api.fit(frame)


def test_an_empty_version_column_hides_no_filled_one(site, srgm):
    own_log(site, version=[None], **{"Custom field (Found in Version)": ["1.0", "2.0"]})
    assert "could each be the version" in srgm("run", "--direct", status=2)
    own_log(site, version=[None])
    assert "12 of 12 reports name no version" in srgm("run", "--direct", status=2)


def test_duplicates_in_redmines_relations_and_azures_reason(site):
    related = {
        "#": range(1, 13),
        "Related issues": [None, "Related to #9, Is duplicate of #1", "Has duplicate #2"],
    }
    write(site, **related, Tracker=["Bug"], Status=["Closed"], Created=DAYS)
    assert read(site)[:3] == (8, 0, 4)
    reasons = {"Resolved Reason": ["Fixed", None], "Reason": ["Verified", "Duplicate"]}
    write(site, **{"ID": range(1, 13), "Work Item Type": ["Bug"], "Created Date": DAYS}, **reasons)
    assert read(site)[:3] == (6, 0, 6)


def test_daily_totals_and_other_teams_are_no_test_hours(site, srgm):
    write(site, "hours.csv", date=sorted(DAYS[:4] * 3), Group=["QA", "Backend", "Total"], hours=[3, 5, 8])
    own_log(site)
    paste_columns(site, srgm("run", "--direct", status=2))
    assert 'teams = ["QA"]' in srgm("run", "--direct", status=2)
    configure(site, "grouping", teams=["QA", "Backend"])
    assert read(site)[4] == 4 * 8


def test_plain_hours_beside_actual_ones_are_a_question():
    with pytest.raises(api.InputError, match="time_column='Actual hours'"):
        api.fit(pd.DataFrame({"Hours": 40, "Actual hours": HOURS, "Defects": DEFECTS}))
