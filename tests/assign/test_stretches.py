from datetime import date

import pytest

from srgm_engine.assign.stretches import Listed, stretches
from srgm_engine.assign.version_numbers import VersionNumber

TODAY = date(2024, 6, 10)


def day(text):
    return text and date.fromisoformat(f"2024-{text}")


def laid_out(shipped, planned=None):
    """Each release's first day, and "side" if it is not on the main line."""
    releases = [Listed(name, VersionNumber.of(name), qa_end=day(end)) for name, end in shipped.items()]
    releases += [
        Listed(name, VersionNumber.of(name), planned_end=day(end)) for name, end in (planned or {}).items()
    ]
    return {
        name: (f"{each.first_day:%m-%d}" if each.first_day else "start") + " side" * each.is_side
        for name, each in stretches(releases, TODAY).items()
    }


def test_a_release_begins_on_the_day_after_the_one_before():
    assert laid_out({"1.9": "01-31", "1.10": "03-15"}, {"1.11": "06-20", "1.12": "07-20"}) == {
        "1.9": "start",
        "1.10": "02-01",
        "1.11": "03-16",
        "1.12": "06-21",
    }


def test_two_releases_on_one_day_share_their_stretch():
    assert laid_out({"2.0": "01-31", "1.11": "03-15", "2.1": "03-15"}, {"2.2": "06-20", "1.12": "06-20"}) == {
        "2.0": "start",
        "2.1": "02-01",
        "1.11": "02-01 side",
        "2.2": "03-16",
        "1.12": "03-16",
    }


def test_a_patch_on_an_older_line_does_not_cut_the_next_release_short():
    found = laid_out({"5.5": "01-31", "6.0": "03-15", "5.5.1": "04-10"}, {"6.1": "06-20"})
    assert (found["5.5.1"], found["6.1"]) == ("03-16 side", "03-16")


def test_a_patch_on_the_newest_line_is_a_release_like_any_other():
    assert laid_out({"6.0": "03-15", "6.0.1": "04-10"}, {"6.1": "06-20"})["6.1"] == "04-11"


@pytest.mark.parametrize(
    ("first", "second"), [("2023.4", "1.0"), ("iOS 5.0", "Android 3.1"), ("Zebra", "Ant")]
)
def test_names_that_cannot_be_compared_make_no_older_line(first, second):
    assert laid_out({first: "01-31", second: "03-15"})[second] == "02-01"


@pytest.mark.parametrize(
    ("planned", "in_test"),
    [
        # It has slipped, and the next one is far off.
        ({"1.1": "05-20", "1.2": "12-01"}, ["1.1"]),
        # Nobody marked it as shipped, and the next one is due.
        ({"1.1": "05-31", "1.2": "06-14"}, ["1.1", "1.2"]),
        ({"1.0.1": "06-12", "1.1": "07-01", "1.2": "09-01"}, ["1.0.1", "1.1"]),
        ({"2.0": None, "1.1": None, "0.9": None, "Backlog": None}, ["1.1"]),
    ],
)
def test_which_releases_are_in_test(planned, in_test):
    found = laid_out({"1.0": "03-15"}, planned)
    assert sorted(name for name, first_day in found.items() if first_day == "03-16") == in_test


def test_an_unmarked_release_has_shipped_once_a_later_one_has():
    assert laid_out({"1.0": "01-31", "1.2": "05-01"}, {"1.1": "03-15"})["1.2"] == "03-16"
    # A patch on the line before says nothing about it.
    assert laid_out({"1.0": "01-31", "1.0.1": "05-01"}, {"1.1": "03-15"})["1.1"] == "05-02"


def test_spellings_of_one_version_are_equal():
    assert len(set(map(VersionNumber.of, ["6.0", "6.0.0", "v6.0", "V6", "Release 6.0.0"]))) == 1
    assert len(set(map(VersionNumber.of, ["6.1", "6.10", "6.1-rc1", "6.1.1", "App 6.1"]))) == 5


def test_a_milestone_of_another_kind_does_not_end_a_stretch():
    found = laid_out(
        {"1.0": "01-31", "1.1": "03-15", "Docs sprint": "04-10"}, {"Backlog": "06-09", "1.2": "06-20"}
    )
    assert (found["Docs sprint"], found["1.2"]) == ("03-16 side", "03-16")
