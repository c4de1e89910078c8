"""The criteria, and the reasons for a verdict, in words."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING

from srgm_engine.wording.formats import counted

if TYPE_CHECKING:
    from srgm_engine.config.criteria import CriteriaSettings

# Why a verdict is as it is, or has no date.
SHIP_REASONS = {
    "criteria_met": "every criterion holds",
    "more_testing": "more testing is needed",
    "testing_over": "testing stopped before the criteria held",
    "open_critical": "critical defects are open",
    "open_defects": "too many defects are open",
    "open_must_fix": "reports that are to be fixed in it are open",
    "unfixed_critical": "critical defects were closed without a fix",
    "no_fix_versions": "the source has no fix versions; export that column and name it as fix_version under "
    "[tracker.reports.columns], or set max_open_must_fix = false",
    "unfixed_unknown": "closed defects may be critical ones that were not fixed, as their severity, "
    "resolution or day of closing is unknown; `srgm check` shows unknown words, and a waiver frees each",
    "field_defects": "too many defects would be reported after release",
    "worse_than_past": "if it shipped today, it would leave far more defects than the last releases",
    "backlog_grew": "far more defects are open than on the last ship days",
    "arrivals_rose": "far more defects are coming in than before the last ship days",
    "fixing_stalled": "hardly anything has been fixed for six weeks",
    "no_ship_days": "there is no earlier ship day to compare it with; give the last releases a qa_end, "
    "or take them from tags with git under [tracker.releases]",
    "no_past_releases": "there is no shipped release to compare it with; that takes a qa_end, {min_defects} "
    "defects and {weeks} weeks in the field, so check the dates, similar_to and learn_from_history, or set "
    "another criterion",
    "no_field_reports": "the tracker has hardly any reports on shipped releases from after their qa_end; "
    "include customers' reports, or set another criterion in place of like_past_releases",
    "customers_unmarked": "far fewer reports than usual have a found_by that customer_sources lists, so "
    "customers' may be going uncounted; fill in that column, or add the new value",
    "unlike_past": "it has far fewer defects or weeks of testing than each of the last releases, so it may "
    "be barely tested; if it is just smaller, name releases of its size in similar_to",
    "open_unknown": "the source cannot tell open from closed; give it a status, or turn the criterion off",
    "severity_unknown": "open defects have no known severity, so they may be critical; give them one, map "
    'the empty severity "" under [classify.severities], or set max_open_critical = false',
    "hours_missing": "defects were found in weeks for which no test hours are logged",
    "reports_fell": "far fewer defects came than foreseen, so reports may be missing",
    "reports_stopped": "only the quiet weeks meet the criteria, and the source may have been dead in them",
    "backlog_vanished": "hardly anything is open, so the export may have only closed reports",
    "no_closing_dates": "closed reports have no date of closing, so the earlier backlogs are unknown; "
    "export that date, or set only limits on open defects",
    "source_silent": "the source of reports has fallen silent",
    "release_silent": "it has had no report or log for too long",
    "no_reports": "no report or log names this release",
    "source_changed": "a question about the source is open, and defects may be hidden meanwhile",
    "export_capped": "the export may be cut off",
    "reports_in_future": "reports are dated in the future, so the clock or their dates are wrong",
    "release_renamed": "it seems to have been renamed, and the configuration still has the old name",
    "section_unmatched": "a section under [releases] may be meant for it, but does not name it in full",
    "out_of_date": "a later run failed, or none has decided it since the upgrade",
    "not_started": "its testing has not begun",
    "rows_lost": "reports or test hours that were there before are gone",
    "rows_unreadable": "some of its reports cannot be read",
    "no_testing": "there is no complete week of testing",
    "too_few_weeks": "there are fewer than {weeks} weeks of testing",
    "too_few_defects": "fewer than {min_defects} defects have been found, too few to judge by",
    "new_code": "new code is still to come, or has had fewer than {weeks} weeks of testing",
    "no_hours": "a criterion counts test hours, and none are logged",
    "no_growth": "defects are not clearly getting rarer",
    "spike": "the newest week had far more defects than foreseen",
    "running_spike": "the running week already has far more defects than foreseen",
    "spike_after_testing": "far more defects have come since testing ended than more testing would find",
    "idle": "reports died away, but with no test hours or qa_end it may be that testing did too",
    "out_of_reach": "even {reach} times the testing so far may not be enough",
}
# For each limit on a count: what it counts, the verb for one and for several, and their state.
COUNTED_BY = {
    "max_open_critical": ("critical defect", "is", "are", "open"),
    "max_open_must_fix": ("must-fix report", "is", "are", "open"),
    "max_unfixed_critical": ("critical defect", "was", "were", "closed without a fix since the last release"),
    "max_open_defects": ("defect", "is", "are", "open"),
}
_LIKE_THE_USUAL = (
    "at most 1.5 times the last releases' usual count (or, if that allows more, the usual count plus 3 times "
    "its square root)"
)
IS_WAIVED = " is waived: "
WORSE_THAN_PAST = "Worse than the last releases"
UNLIKE_THE_PROJECT = ("backlog_grew", "arrivals_rose", "fixing_stalled")
OVER_A_LIMIT = (
    "open_critical",
    "open_defects",
    "open_must_fix",
    "unfixed_critical",
    "field_defects",
    "worse_than_past",
    *UNLIKE_THE_PROJECT,
)


def ship_reason(code: str, min_defects: int | None) -> str:
    # Imported here because the settings bring in pydantic, which `srgm --help` need not wait for.
    from srgm_engine.config.criteria import FEWEST_WEEKS, REACH

    return SHIP_REASONS[code].format(weeks=FEWEST_WEEKS, reach=REACH, min_defects=min_defects)


def _describe_criterion(name: str, target: float, field_weeks: int) -> str:
    """A clause that is true when the criterion holds."""
    if name in COUNTED_BY and name != "max_open_defects":
        return describe_count(name, target, "at most ")
    defects = f"{target:g} defect{'' if target == 1 else 's'}"
    return {
        "max_residual": f"as much testing again would find at most {defects}",
        "min_share_found": f"testing has found at least {100 * target:g}% of the defects "
        "that twice as much testing would find",
        "max_defects_per_week": f"testing finds at most {defects} a week",
        "max_defects_per_100_hours": f"testing finds at most {defects} per 100 hours",
        "max_field_defects": f"the {counted(field_weeks, 'week')} after release bring at most {defects}",
        "like_past_releases": f"the open defects, and those of the {counted(field_weeks, 'week')} after "
        f"release, are each {_LIKE_THE_USUAL}",
        "max_open_defects": f"at most {defects} {'is' if target == 1 else 'are'} open",
    }[name]


def limit_worked_out(usual: float) -> str:
    """The limit that `limit_after` gives, with the sum that leads to it."""
    from srgm_engine.config.criteria import STANDARD_ERRORS, TIMES_USUAL, limit_after

    limit, count = limit_after(usual), f"{round(usual, 2):,g}"
    if limit == math.ceil(TIMES_USUAL * usual):
        exact, how = TIMES_USUAL * usual, f"{TIMES_USUAL} times the usual {count}"
    elif usual <= 1:
        exact, how = usual + STANDARD_ERRORS, f"the usual {count} plus {STANDARD_ERRORS}"
    else:
        exact = usual + STANDARD_ERRORS * math.sqrt(usual)
        how = f"the usual {count} plus {STANDARD_ERRORS} times its square root"
    return f"{limit:,} ({how}{'' if exact == limit else ', rounded up'})"


def describe_count(limit: str, count: float, bound: str = "") -> str:
    """A clause such as "2 critical defects are open". `bound` stands before the number."""
    noun, one, several, state = COUNTED_BY[limit]
    amount = f"{bound}{counted(count, noun)}" if count else f"no {noun}"
    return f"{amount} {several if count > 1 else one} {state}"


@lru_cache
def describe_each_criterion(settings: "CriteriaSettings") -> Mapping[str, str]:
    words: dict[str, str] = {
        name: _describe_criterion(name, x, settings.field_weeks) for name, x in settings.targets.items()
    }
    if settings.is_by_date and "like_past_releases" in words:
        words["like_past_releases"] = (
            "fixing has not stalled, and the project's open defects and its new ones of the last four weeks "
            f"are each {_LIKE_THE_USUAL}"
        )
    if settings.default_criterion:
        words[settings.default_criterion] += " (the default rule)"
    return words


def describe_criteria(settings: "CriteriaSettings") -> str:
    return "; ".join(describe_each_criterion(settings).values())
