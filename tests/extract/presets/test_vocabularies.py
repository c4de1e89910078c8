import pytest

from srgm_engine.classify.rules import Rules
from srgm_engine.config.classify import RESOLUTION_LISTS, STATUS_LISTS, ClassifySettings, word_key
from srgm_engine.config.known_trackers import TRACKERS, known_tracker


@pytest.mark.parametrize("name", TRACKERS)
@pytest.mark.parametrize("lists", [RESOLUTION_LISTS, STATUS_LISTS])
def test_no_word_has_two_meanings(name, lists):
    keys = [key for field in lists for key in set(map(word_key, known_tracker(name).listed(field)))]
    assert len(keys) == len(set(keys))


@pytest.mark.parametrize(
    ("name", "resolution", "status", "expected"),
    [
        ("jira", "Won't Do", "Closed", "defect"),
        ("jira", "Cannot Reproduce", "Closed", "non_defect"),
        ("jira", "Unresolved", "To Do", "pending"),
        ("jira", None, "Selected for Development", "defect"),
        ("bugzilla", "WONTFIX", "RESOLVED", "defect"),
        ("bugzilla", "WORKSFORME", "VERIFIED", "non_defect"),
        ("bugzilla", "DUPLICATE", "RESOLVED", "duplicate"),
        ("bugzilla", "---", "UNCONFIRMED", "pending"),
        ("bugzilla", "---", "IN_PROGRESS", "defect"),
        ("redmine", None, "Closed", "defect"),
        ("redmine", None, "Rejected", "non_defect"),
    ],
)
def test_a_trackers_own_words_are_known(name, resolution, status, expected):
    verdict = Rules.of(ClassifySettings(), name).classify(resolution, status)
    assert (verdict.report_class, verdict.unknown) == (expected, None)


@pytest.mark.parametrize(
    ("name", "counted", "uncounted"),
    [
        ("jira", "Highest High Medium Blocker Critical Major", "Low Lowest Minor Trivial"),
        ("bugzilla", "blocker critical major normal", "minor trivial enhancement"),
        ("redmine", "Immediate Urgent High Normal", "Low"),
    ],
)
def test_a_trackers_default_severity_and_those_above_it_count(name, counted, uncounted):
    rules = Rules.of(ClassifySettings(), name)
    assert set(rules.levels(counted.split(), numbers_are_wood_scale=False).values()) == {2, 3}
    assert set(rules.levels(uncounted.split(), numbers_are_wood_scale=False).values()) <= {0, 1}
