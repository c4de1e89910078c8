import csv
import re
import tomllib
from typing import NamedTuple

import psycopg
import pytest
from sqlalchemy import make_url

from srgm_engine.cli.check import check
from srgm_engine.errors import SrgmError
from tests.support.extracting import log, report, sqlite_tracker
from tests.support.site import Site, after_week, release_rows
from tests.support.smtp import free_port, smtp_server

pytestmark = pytest.mark.slow

TRACKER = '[tracker]\nurl = "sqlite:///tracker.db"\n'


class Checked(NamedTuple):
    status: int
    out: str
    error: str

    def table(self, title):
        """The rows under a title, as lists of their cells that are not empty."""
        (block,) = [block for block in self.out.split("\n\n") if block.partition("\n")[0].strip() == title]
        return [re.split(r" {2,}", line.strip()) for line in block.splitlines()[2:]]

    @property
    def results(self):
        return {row[0]: row[1] for row in self.table("Connections")}

    @property
    def paste(self):
        return re.search(r"^\[classify\]$.*?\n\n", self.out, re.DOTALL | re.MULTILINE)[0]


@pytest.fixture
def checked(tmp_path, capsys):
    def run(config=None):
        if config is not None:
            (tmp_path / "srgm.toml").write_text(config, encoding="utf-8")
        try:
            check(tmp_path / "srgm.toml")
        except SrgmError as error:
            return Checked(error.exit_status, capsys.readouterr().out, str(error))
        return Checked(0, capsys.readouterr().out, "")

    return run


@pytest.fixture
def tracker(tmp_path):
    return lambda *reports, **tables: sqlite_tracker(
        tmp_path / "tracker.db", problem_reports=list(reports or [report(1)]), **tables
    )


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_every_word_is_listed_with_its_count_and_class(tracker, checked):
    tracker(
        report(1, resolution="Fixed", status="Closed", severity="Major"),
        report(2, resolution="Fixed", status="Closed", severity="Major"),
        report(3, resolution="Not a bug", status="In Progress", severity="Minor"),
        report(4, status="In Progress"),
        report(5, release_id=None, resolution="Duplicate", status="Closed", severity="Major"),
    )
    result = checked(TRACKER)
    assert result.table("Resolutions") == [
        ["Fixed", "2", "defect"],
        ["(none)", "1", "by its status"],
        ["Duplicate", "1", "duplicate"],
        ["Not a bug", "1", "non_defect"],
    ]
    assert result.table("Statuses") == [
        ["Closed", "3", "by its resolution"],
        ["In Progress", "2", "defect for the 1 with no resolution; open"],
    ]
    assert result.table("Severities") == [
        ["Major", "3", "level 2, counted"],
        ["(none)", "1", "counted"],
        ["Minor", "1", "level 1, not counted"],
    ]
    assert (result.status, "UNKNOWN" in result.out, "[classify]" in result.out) == (0, False, False)


@pytest.mark.parametrize(
    "word", ["Parked", 'say "no"', "a\\b", "対応済", "two\nlines", "[b]1.5[/b]", "a\x1b[2J\x7f"]
)
def test_pasting_the_offered_lines_settles_unknown_words(tracker, checked, word):
    tracker(report(1, resolution=word), report(2, status=word), report(3, severity=word))
    before = checked(TRACKER)
    assert (before.status, before.out.count("UNKNOWN: "), "\x1b" in before.out) == (0, 3, False)
    tables = ("resolutions", "statuses", "severities")
    assert tomllib.loads(before.paste)["classify"] == {name: {word: "?"} for name in tables}
    assert 'still has "?"' in checked(TRACKER + before.paste).error
    after = checked(TRACKER + before.paste.replace('"?"', '"fixed"', 2).replace('"?"', "2"))
    assert (after.status, "UNKNOWN" in after.out) == (0, False)


def test_the_offered_section_keeps_what_is_configured(tracker, checked):
    tracker(report(1, resolution="Parked", severity="P1"), report(2, resolution="PARKED!"))
    own = (
        '[classify]\ndefect_resolutions = ["Shipped"]\ndefault_defect_share = 0.5\nseverities = { P4 = 0 }\n'
    )
    result = checked(TRACKER + own)
    assert "in place of your [classify] settings" in result.out
    assert tomllib.loads(result.paste)["classify"] == {
        "defect_resolutions": ["Shipped"],
        "resolutions": {"PARKED!": "?"},
        "default_defect_share": 0.5,
        "severities": {"P4": 0, "P1": "?"},
    }


def test_numbered_severities_fail_as_in_a_run_and_are_still_listed(tracker, checked):
    tracker(report(1, severity=1), report(2, severity=5))
    result = checked(TRACKER)
    assert (result.status, "bare numbers" in result.error) == (2, True)
    assert [row[0] for row in result.table("Severities") if row[2].startswith("UNKNOWN")] == ["1", "5"]
    assert checked(TRACKER + result.paste.replace('"?"', "2")).status == 0


def test_releases_are_listed_and_every_row_is_accounted_for(tracker, checked):
    tracker(
        report(1, resolution="Fixed"),
        report(2, "2024-03-12"),
        report(3, "2024-05-01", resolution="Fixed"),
        report(4, release_id=None),
        report(5, "some day"),
        report(6, release_id="3.10"),
        releases=[
            {
                "release_id": "1.0",
                "qa_start": "2024-03-04",
                "qa_end": "2024-03-24",
                "planned_end": "2024-03-17",
            },
            {"release_id": "3.10"},
            {"release_id": "4.0"},
        ],
        test_hours=[log(1, 1200), log(2, 7.5, "2024-03-12"), log(3, 8, "2024-04-01")],
    )
    result = checked(TRACKER)
    assert [" ".join(row) for row in result.table("Releases")] == [
        "1.0 ended 2024-03-04 2024-03-24 2024-03-17 3 3 1 1 2 1 1,207.5 test hours",
        "3.10 dormant 2024-03-04 2024-03-04 - 1 1 0 1 1 0 0 calendar time",
        "4.0 planned - - - 0 0 0 0 0 0 0 -",
    ]
    assert [" ".join(row[:3]) for row in result.table("Rows")] == [
        "problem_reports read 6",
        "problem_reports used 4",
        "problem_reports excluded: bad_date 1",
        "problem_reports excluded: no_version 1",
        "test_hours read 3",
        "test_hours used 2",
        "test_hours excluded: after_testing 1",
        "releases read 3",
        "releases used 3",
    ]
    assert "Warning" not in result.out


def test_a_section_that_matches_no_release_is_pointed_out(tracker, checked):
    tracker()
    result = checked(TRACKER + '[releases."1.00"]\nplanned_hours = 5\n[releases."1.0"]\nplanned_hours = 5\n')
    assert re.findall("Warning: .*", result.out) == [
        'Warning: [releases."1.00"] matches no release, so it has no effect. Did you mean "1.0"?'
    ]
    assert result.status == 0


def test_hours_that_miss_most_of_the_reports_are_pointed_out(tracker, checked):
    tracker(report(1), report(2, "2024-03-05"), report(3, "2024-03-19"), test_hours=[log(1, 8, "2024-03-19")])
    assert "2 of its 3 counted reports are from gaps in its logs" in checked(TRACKER).out
    assert "Warning" not in checked(TRACKER + '[releases."1.0"]\ntime_basis = "calendar"\n').out


def test_a_tracker_with_no_reports_is_pointed_out(tmp_path, checked):
    sqlite_tracker(tmp_path / "tracker.db", releases=[])
    result = checked(TRACKER)
    assert "No report is usable" in result.out
    assert "Ready" not in result.out


def test_a_release_that_would_fail_fails_the_check(tracker, checked):
    tracker(releases=[{"release_id": "1.0", "qa_start": "2024-03-04"}])
    result = checked(TRACKER + '[releases."1.0"]\nqa_end = 2024-01-01\n')
    assert (result.status, "qa_end 2024-01-01 is before qa_start" in result.error) == (2, True)


def test_one_failure_hides_no_other_and_no_password_is_shown(tracker, checked):
    tracker(report(1, resolution="Fixed"))
    closed = f"user:s3cret@127.0.0.1:{free_port()}"
    result = checked(
        f'{TRACKER}[tracker.test_hours]\nurl = "postgresql://{closed}/hours"\n'
        f'[warehouse]\nurl = "postgresql://{closed}/warehouse"\n'
        f'[alerts]\nsmtp_url = "smtp+starttls://{closed}"\nto = ["qa@example.org"]\n'
    )
    failed = [name for name, outcome in result.results.items() if outcome == "FAILED"]
    assert failed == ["test_hours", "warehouse", "mail"]
    assert (result.status, len(result.error.splitlines())) == (1, 3)
    assert result.table("Resolutions") == [["Fixed", "1", "defect"]]
    assert "s3cret" not in result.out + result.error


def test_a_missing_file_is_wrong_input(checked):
    result = checked('[tracker]\nfile = "bugs.csv"\n')
    assert (result.status, result.results["reports"], result.results["warehouse"]) == (2, "FAILED", "ok")
    assert "bugs.csv" in result.error


def test_the_mail_server_is_asked_about_each_address_and_gets_no_mail(tracker, checked):
    tracker()
    with smtp_server() as inbox:
        config = (
            f'{TRACKER}[alerts]\nsmtp_url = "{inbox.url}"\nto = ["qa@example.org"]\n'
            '[releases."1.0"]\nto = ["team@example.org"]\n'
        )
        assert checked(config).status == 0
        inbox.refuse["team@example.org"] = "451 Greylisted"
        result = checked(config)
        assert (result.status, "try team@example.org later" in result.out) == (0, True)
        inbox.refuse["team@example.org"] = "550 No such user"
        result = checked(config)
        assert (result.status, "team@example.org (550 No such user)" in result.error) == (1, True)
    assert inbox.mail == []


def test_nothing_is_written_before_or_after_the_first_run(tmp_path, checked):
    site = Site(tmp_path)
    site.load(release_rows([9, 7, 5, 3, 2]))
    before = contents(tmp_path)
    assert "the first run will create it" in checked().out
    assert contents(tmp_path) == before
    site.run(after_week(5))
    before = contents(tmp_path)
    assert "up to date" in checked().out
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("section", "name", "cause"),
    [
        ('[warehouse]\nurl = "sqlite:///absent/warehouse.db"', "warehouse", "does not exist"),
        ('[warehouse]\nurl = "sqlite:///srgm.toml"', "warehouse", "not a database"),
        ('[alerts]\noutbox = "srgm.toml/outbox"', "mail", "no writable folder"),
        ('[report]\nfolder = "srgm.toml"', "report", "no writable folder"),
    ],
)
def test_a_place_that_cannot_be_written_fails(tracker, checked, section, name, cause):
    tracker()
    result = checked(TRACKER + section)
    assert (result.status, result.results[name], cause in result.error) == (1, "FAILED", True)


@pytest.mark.parametrize("schema", ["", 'schema = "srgm"'])
def test_a_postgres_warehouse_needs_a_user_who_may_write(tmp_path, checked, new_postgres, schema):
    owner = new_postgres()
    role = make_url(owner).database
    reader = make_url(owner).set(username=role).render_as_string()

    def check_as(url):
        Site(tmp_path, warehouse_url=url).configure(warehouse=schema)
        return checked()

    site = Site(tmp_path, warehouse_url=owner)
    site.load(release_rows([9, 7]))
    with psycopg.connect(owner, autocommit=True) as connection:
        connection.execute(f"CREATE ROLE {role} LOGIN")
        assert "may not write" in check_as(reader).error
        assert "the first run will create its tables" in check_as(owner).out
        made = "SELECT count(*) FROM pg_tables WHERE schemaname IN ('public', 'srgm')"
        assert connection.execute(made).fetchone() == (0,)
        site.run(after_week(2))
        connection.execute(f"GRANT pg_read_all_data TO {role}")
    assert "up to date" in check_as(owner).out
    assert "may not write" in check_as(reader).error


def test_the_command_prints_results_and_the_cause_apart(tmp_path):
    site = Site(tmp_path, warehouse_url=f"sqlite:///{tmp_path}/absent/warehouse.db")
    site.load(release_rows([9, 7]))
    done = site.srgm("check")
    assert (done.returncode, "Releases" in done.stdout) == (1, True)
    assert done.stderr == f"Error: The warehouse's folder {tmp_path}/absent does not exist. Create it.\n"


def test_hadoops_export_is_accounted_for(checked, outside_data):
    path = outside_data("hadoop_jira.csv")
    result = checked(f"[tracker]\nfile = '{path}'\n")
    rows = {row[1]: row[2] for row in result.table("Rows") if row[0] == "problem_reports"}
    assert (result.status, rows["read"], rows["excluded: no_version"]) == (0, "2,503", "741")
    assert ["Duplicate", "151", "duplicate"] in result.table("Resolutions")
    assert tomllib.loads(result.paste) == {
        "classify": {"resolutions": {"Abandoned": "?", "Pending Closed": "?"}}
    }
    with path.open(encoding="utf-8") as file:
        versions = {row["Affects Version/s"] for row in csv.DictReader(file)} - {""}
    assert {row[0] for row in result.table("Releases")} == versions
