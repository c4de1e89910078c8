"""The tables of the decide stage: the decision, its record, and what one night leaves for the next."""

from datetime import date

from srgm_engine.tables.declaration import OfRelease, Table, Written, column, key, stamp
from srgm_engine.tables.forecasts import ComingWeek, OptionFigures, OutlookFigures
from srgm_engine.tables.releases import OpenCounts, ReleaseSummary, RowTotals


class DecisionColumns(Table):
    decision: str | None = column(
        "The one decision: ready, blocked (too many are open), not_ready, cannot_tell or no_criteria."
    )
    is_ready: bool | None = column("Whether the decision is ready. Use this to tell whether it may ship.")
    decision_label: str | None = column("The decision in a few words, as pages and mails say it.")
    decision_detail: str | None = column("A few more words, to stand beside the label.")
    decision_reasons: str | None = column("Its reasons in sentences, one reason to a line.")
    has_criteria: bool | None = column("Whether the team set criteria; if not, ship_verdict is by a default.")
    criteria_settings: str | None = column(
        "The release's keys under [criteria] when it was decided, as JSON."
    )


class ShipDate(Table):
    ship_date: date | None = column(
        "The median day when all criteria are met; once met, the data's last day."
    )
    ship_date_low: date | None = column("The early limit of that day.")
    ship_date_high: date | None = column("Its late limit; NULL beside a date means too late to foresee.")
    further_hours: float | None = column("Test hours until ship_date.")
    probability_by_planned_end: float | None = column(
        "The probability that all criteria hold by planned_end."
    )


class Outlook(DecisionColumns, ShipDate, OutlookFigures, OfRelease, Written, name="release_outlook"):
    """Each release's forecast and decision, as the last run that decided it left them."""

    ship_criteria: str = column("The release's criteria in words.")
    ship_verdict: str = column("met if the decision is ready; otherwise not_met or cannot_tell.")
    ship_reason: str | None = column("A code for why the verdict is as it is; readiness.md lists them.")
    ship_note: str = column("The verdict and its reason, in words, and then ship_caveats.")
    ship_caveats: str | None = column("What the verdict and the date assume, in words.")
    data_problem: str | None = column("Why data seems to be missing, and what settles it.")
    data_problem_week: int | None = column("The week in which that began; 0 if it is about no one week.")
    min_defects: int | None = column("The fewest defects found with which there is a verdict.")


class ReleaseCriterion(OfRelease, Written, name="release_criteria", like=[ComingWeek]):
    """How each release stands against each of its release criteria."""

    criterion: str = key("The criterion's key in the [criteria] section.")
    description: str = column("The criterion in words.")
    target: float = column("The limit that the criterion sets.")
    current_value: float | None = column("The median of what the criterion measures, now.")
    verdict: str = column("met, not_met, or cannot_tell when there is too little evidence.")
    probability: float | None = column("The probability that the criterion holds now.")
    confidence: float = column("The probability from which it counts as met.")
    further_hours: float | None = column("Test hours until met_date.")
    met_date: date | None = column("The median day on which it is met; once met, the last day of the data.")
    met_date_low: date | None = column("The early limit of that day.")
    met_date_high: date | None = column("Its late limit; NULL beside a date means too late to foresee.")
    probability_by_planned_end: float | None = column("The probability that it holds by planned_end.")
    note: str = column("The verdict and its reason, in words.")
    level: float


class ShipOption(OptionFigures, OfRelease, Written, name="ship_options"):
    """What an active release would ship with on each of a few days, on the assumptions of `srgm plan`."""


class PastDecision(OpenCounts, OfRelease, Written, name="decision_history", like=[Outlook, ReleaseSummary]):
    """The last decision of each day on a release in test, with its figures. Later days never change it."""

    as_of: date = stamp("The day that the decision is about.", is_key=True)
    decided_on: date = stamp("The day on which it was made: later than as_of for a run on a past day.")
    decision: str
    is_ready: bool
    decision_label: str
    decision_reasons: str | None
    waivers: str | None = column("The release's waivers that day as JSON: each report's reason, by its id.")
    open_must_fix: int | None
    blocking_reports: int | None
    ship_reason: str
    ship_criteria: str
    defects_found: float
    planned_end: date | None
    ship_date: date | None
    probability_by_planned_end: float | None
    forecast_end: date | None
    end_defects_low: float | None
    end_defects_median: float | None
    end_defects_high: float | None
    end_open_low: float | None
    end_open_median: float | None
    end_open_high: float | None
    field_weeks: int | None
    field_low: float | None
    field_median: float | None
    field_high: float | None
    field_basis: str | None
    level: float


class SeenBlocker(OfRelease, name="seen_blockers"):
    """The reports that were open and counted against a limit when last seen. They outlast their release."""

    report_id: str = key("The report; in a file without ids, the time at which it was filed.")
    reported_on: date | None = column(
        "The day on which it was filed, by which it is known in another release."
    )
    is_critical: bool | None = column("Whether it has severity 3; NULL if its severity is unknown.")
    missing_since: date | None = column("The night on which it was gone without having closed.")
    is_must_fix: bool | None = column("Whether it counted against max_open_must_fix.")


class FixVersionSample(OfRelease, name="fix_version_samples"):
    """A few reports with the fix version of a release that may yet ship, by which a rename is noticed."""

    report_id: str = key("The report.")
    fix_version: str = column("Its fix version, as the tracker wrote it.")
    renamed_to: str | None = column("The name that seems to have replaced it, or 'none' if it was deleted.")


class DepartedRelease(RowTotals, OfRelease, name="departed_releases"):
    """Releases that left the tracker or lost most of their reports, in case they return under any name."""

    as_of: date = column("The last night on which it was whole.")
    sample: str = column("Some of its reports as JSON, each an id and a day, by which a new name is found.")
    renamed_to: str | None = column("The new releases that have taken those reports over, as a JSON list.")
