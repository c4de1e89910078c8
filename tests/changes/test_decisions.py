"""The rules for mail about the verdict, the date and the digest, as pure functions."""

from datetime import date, timedelta
from types import SimpleNamespace

import pytest

from srgm_engine.changes.decisions import date_news, verdict_news
from srgm_engine.changes.digest import due_day
from srgm_engine.changes.published import PastDay, Published, ToldVerdict

MONDAY, END = date(2024, 3, 4), date(2024, 4, 30)


def outlook_of(release_id, is_ready):
    return SimpleNamespace(release_id=release_id, is_ready=is_ready, ship_note="")


def mails(counts, limit, planned_end=END):
    """For each night's count of critical defects: R where "ready" is mailed, N for its end, or a dot."""
    before, told = Published(), ""
    for night, count in enumerate(counts):
        day, outlook = MONDAY + timedelta(days=night), outlook_of("1.0", is_ready=count <= limit)
        criterion = SimpleNamespace(criterion="max_open_critical", target=limit, current_value=count)
        news = list(
            verdict_news(SimpleNamespace(outlook=outlook, criteria=[criterion]), before, planned_end, day)
        )
        told += "NR"[outlook.is_ready] if news else "."
        before.told = ToldVerdict(day, outlook.is_ready) if news else before.told
        before.outlook = outlook
        before.days.append(PastDay(day, outlook.is_ready, planned_end, None))
    return told


@pytest.mark.parametrize(
    ("counts", "limit", "told"),
    [
        ("565656565", 5, ".N......."),
        ("565555556", 5, ".N....R.N"),
        ("656565", 5, ".RN..."),
        ("561", 5, ".NR"),
        ("010", 0, ".NR"),
        ("010101010", 0, ".NRN....."),
    ],
)
def test_a_count_at_its_limit_sends_no_mail_back_and_forth(counts, limit, told):
    assert mails(map(int, counts), limit) == told


def test_a_release_that_was_never_ready_is_not_said_to_have_been():
    rows = SimpleNamespace(outlook=outlook_of("1.1", is_ready=False), criteria=[])
    [news] = verdict_news(rows, Published(outlook=outlook_of("1.0", is_ready=True)), END, MONDAY)
    assert news.startswith("It follows 1.0, which was ready. Its own release criteria are not met.")


def test_good_news_does_not_wait_beyond_the_eve_of_ship_day():
    assert mails([5, 6, 5, 5, 6], 5, MONDAY + timedelta(days=4)) == ".N.RN"


@pytest.mark.parametrize("limit", [0, 1])
def test_the_last_word_is_never_ready_while_it_is_not(limit):
    for pattern in range(2**10):
        counts = [limit, *(limit + int(bit) for bit in f"{pattern:010b}")]
        last = "R"
        for count, word in zip(counts, mails(counts, limit), strict=True):
            last = last if word == "." else word
            assert last == "N" or count <= limit


def outlook(days_late, chance):
    ship_date = None if days_late is None else END + timedelta(days=days_late)
    return SimpleNamespace(
        decision="blocked", is_ready=False, ship_date=ship_date, probability_by_planned_end=chance
    )


@pytest.mark.parametrize(
    ("before", "now", "words"),
    [
        ((-7, 0.55), (7, 0.45), "ready around 2024-05-07, and its planned end is 2024-04-30"),
        ((0, 0.55), (None, None), "We cannot say when"),
        ((-14, 0.95), (-7, 0.6), "is 60%, down from 95% on 2024-03-04"),
        ((7, 0.4), (21, 0.15), "is 15%, down from 40%"),
        ((-14, 0.95), (-7, 0.75), None),
        ((7, 0.1), (21, 0.01), None),
        ((7, 0.4), (-7, 0.7), None),
    ],
)
def test_the_date_is_at_risk_when_it_is_passed_or_the_chance_falls_clearly(before, now, words):
    summary = SimpleNamespace(planned_end=END, as_of=MONDAY)
    published = Published(summary, outlook(*before), days=[PastDay(MONDAY, False, END, before[1])])
    assert [words in each for each in date_news(outlook(*now), published, END)] == [True] * bool(words)


@pytest.mark.parametrize(
    ("nights", "due"),
    [
        (range(15), {0: 0, 7: 7, 14: 14}),
        ([2, 3, 7, 7, 8], {7: 7}),
        ([5, 9, 10, 14], {9: 7, 14: 14}),
        ([0, 23, 24], {0: 0, 23: 21}),
        ([7, 0, 1], {7: 7}),
    ],
)
def test_one_digest_a_week_also_when_its_night_was_missed(nights, due):
    found, last_run, last_due = [], None, None
    for night in nights:
        day = MONDAY + timedelta(days=night)
        if due_on := due_day("monday", day, last_run, last_due):
            found.append((night, (due_on - MONDAY).days))
        last_run, last_due = day, due_on or last_due
    assert found == list(due.items())
