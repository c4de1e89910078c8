"""Exports in several files, and exports that a tracker cut off."""

import pytest

from srgm_engine.errors import InputError
from tests.support.extracting import cells, extracted, problems
from tests.support.site import HEADLINE_ONLY, after_week, at, falling

HEADER = "Issue key,Created,Resolution,Affects Version/s"


def export(path, numbers, project="APP", header=HEADER):
    rows = [f"{project}-{number},2024-03-04 10:00,Fixed,{project} 1" for number in numbers]
    path.write_text("\n".join([header, *rows]))
    return path


@pytest.mark.parametrize(
    ("files", "is_cut"),
    [
        ({"APP": [range(999)]}, False),
        ({"APP": [range(1000)]}, True),
        ({"APP": [range(1000), range(1000, 1400)]}, False),
        ({"APP": [range(1000), range(1000, 2000)]}, True),
        ({"APP": [range(1000), range(600, 1000)]}, True),
        ({"APP": [range(1000)], "WEB": [range(30)]}, True),
    ],
)
def test_a_full_file_is_suspect_unless_a_shorter_one_goes_on_from_it(tmp_path, files, is_cut):
    for project, pages in files.items():
        for page, numbers in enumerate(pages):
            export(tmp_path / f"[{project}] {page}.csv", numbers, project)
    tracker = extracted(file=str(tmp_path / "[*.csv"))
    assert len(tracker.reports) == sum(len(set().union(*pages)) for pages in files.values())
    assert ("exactly 1,000 rows" in (tracker.source.cap_warning or "")) == is_cut


@pytest.mark.slow
def test_a_cut_export_is_not_met_until_the_user_vouches_for_its_newest_day(site):
    days = [at(week) for week, count in enumerate(falling(2000, 0.25, 20), 1) for _ in range(count)][-1000:]
    rows = [f"APP-{number},{day},Fixed,1.0" for number, day in enumerate(days)]
    (site.folder / "bugs.csv").write_text("\n".join([HEADER, *rows]))
    for vouched, reason in [
        ("", "export_capped"),
        (at(19).date(), "export_capped"),
        (at(20).date(), "criteria_met"),
    ]:
        line = vouched and f"complete_through = {vouched}"
        site.config.write_text(f'[tracker]\nfile = "bugs.csv"\n{line}\n{HEADLINE_ONLY}')
        site.run(after_week(20))
        assert site.status().ship_reason == reason
    site.config.write_text(f'[tracker]\nfile = "bugs.csv"\n{HEADLINE_ONLY}')
    site.run(after_week(21))
    first, second = site.column("SELECT summary FROM alerts WHERE kind = 'stale_data'")
    assert first == second and f"complete_through = {at(20).date()}" in first
    assert max(mail.get_body(("plain",)).get_content().count(first) for mail in site.outbox()) == 1


def test_files_may_repeat_headings_differently_and_link_across_each_other(tmp_path):
    (one := tmp_path / "one.csv").write_text(
        "Issue key,Issue id,Created,Affects Version/s\nA-1,71,2024-03-04,1.0\n,,2024-03-04,1.0"
    )
    (two := tmp_path / "two.csv").write_text(
        "Affects Version/s,Affects Version/s,Issue key,Issue id,Created,Outward issue link (Duplicate)\n"
        "1.0,2.0,A-2,72,2024-03-05,71"
    )
    tracker = extracted(file=[str(one), str(two)])
    assert cells(tracker.reports, "release_id", "report_id", "duplicate_of") == [
        ("1.0", "A-1", None),
        ("1.0", "A-2", "A-1"),
        ("2.0", "A-2", "A-1"),
    ]
    assert problems(tracker) == [(f"{one}, line 3", "no_id", True)]


def test_logs_on_the_same_line_of_two_files_are_two_logs(tmp_path):
    for name in ("march", "april"):
        (tmp_path / f"hours-{name}.csv").write_text("date,hours\n2024-03-04,8")
    reports = str(export(tmp_path / "bugs.csv", [1]))
    assert (
        extracted(file=reports, test_hours={"file": str(tmp_path / "hours-*")}).test_hours.hours.sum() == 16
    )


def test_wrong_sets_of_files_are_explained(tmp_path):
    with pytest.raises(InputError, match="No file matches"):
        extracted(file=str(tmp_path / "*.csv"))
    export(tmp_path / "a.csv", [1])
    export(tmp_path / "b.csv", [2], header=HEADER.replace("Resolution", "Summary"))
    with pytest.raises(InputError, match=r"b\.csv has no column for resolution"):
        extracted(file=str(tmp_path / "*.csv"))


def test_a_short_file_of_another_version_is_no_last_page(tmp_path):
    export(tmp_path / "new.csv", range(1000))
    old = export(tmp_path / "old.csv", range(2000, 2010))
    old.write_text(old.read_text().replace("APP 1", "APP 0"))
    assert extracted(file=str(tmp_path / "*.csv")).source.cap_warning
