"""How each release stands, and the alerts about it: the tables that compare nights."""

from datetime import date, datetime

from srgm_engine.tables.blockers import Pace
from srgm_engine.tables.declaration import OfRelease, OfWeek, Table, Written, column, key, stamp
from srgm_engine.tables.fits import Prediction, Total
from srgm_engine.tables.tracker import TrackerRelease


class Stability(OfWeek, Written, name="stability", like=[Prediction]):
    """One row per release and complete week: whether the headline has settled."""

    defects_found: float
    total_defects: float | None
    relative_change: float | None = column("The total's change from last week, as a share of last week's.")
    had_effort: bool = column("Whether there was testing. Other weeks do not advance the window.")
    state: str = column("Whether the headline has settled: stable, unstable or too_early.")
    interval_shrinking: bool | None = column("Whether the total's interval is narrower than last week's.")
    reference_total: float | None = column("The total when first published as stable, or last alerted.")


class HeadlineFigures(Total, like=[Prediction, Stability]):
    week: int | None = column("The newest complete week.")
    defects_found: float | None
    confirmed_defects: int | None = column("Confirmed defects in the complete weeks.")
    pending_reports: int | None = column("Reports of the complete weeks that are not analysed yet.")
    cum_hours: float | None = column("Test hours in the complete weeks.")
    model: str | None = column("The headline's model.")
    method: str | None = column("The headline's estimator.")
    time_basis: str | None
    status: str | None
    total_kind: str | None
    interval_level: float | None
    state: str | None


class NewestHeadline(HeadlineFigures, like=[Prediction]):
    series: str | None
    stability_threshold: float | None = column("The largest weekly change that counts as stable.")


class OpenCounts(Table):
    open_defects: float | None = column(
        "Defects open now, pending ones too, whenever reported; NULL if the source cannot tell."
    )
    open_critical: int | None = column("How many of them have severity 3.")


class ReleaseState(OpenCounts, OfRelease, like=[TrackerRelease]):
    project: str | None = column("Its project, where the tracker names one.")
    phase: str = column("planned, in_test, ended or dormant.")
    qa_start: date | None = column("The first day of testing, given or taken from the first report or log.")
    qa_end: date | None = column("The last day of testing, where it is given.")
    planned_end: date | None
    last_data_on: date | None = column("The day of the newest report or log.")
    project_open_defects: int | None = column(
        "All defects open now in its project, whatever version they name."
    )
    project_open_critical: int | None = column("How many of those have severity 3.")
    unfixed_defects: int | None = column("Defects closed as won't fix or deferred, which ship with it.")
    reports_seen_on: date | None = column(
        "The last day on which any report in the source was filed or changed."
    )
    silent_since: date | None = column("The day of its last data, if more was due within stale_days of it.")
    as_of: date | None = column(
        "The day of the values: as it began with --as-of, and else as the run found it."
    )
    published_at: datetime | None = column("When they were published (UTC).")
    error: str | None = column("Why the last run failed on this release; its other values are older.")


class RowTotals(Table):
    reports_held: int | None = column(
        "Its reports of any kind from before as_of, by which a loss is noticed."
    )
    critical_held: int | None = column("How many of them have severity 3.")
    hours_held: float | None = column("All its hours as logged, likewise.")
    reports_lost: int | None = column("Reports that earlier runs had, which are gone and still missed.")
    critical_lost: int | None = column("Open critical reports that are gone without having closed.")
    hours_lost: float | None = column("Hours that earlier runs had, likewise.")
    lost_on: date | None = column("The night on which the latest of those went.")


class ReleaseSummary(
    Pace, RowTotals, NewestHeadline, ReleaseState, name="release_summary", like=[TrackerRelease, Written]
):
    """One row per release: its facts and newest headline. release_status adds the forecast."""

    first_week_start: date | None = column("The first day of week 1.")
    finished_on: date | None = column("qa_end once it has passed, or the end of a dormant release's series.")
    project_open_at_end: int | None = column(
        "project_open_defects as it was at the end of qa_end, once that has passed."
    )
    project_critical_at_end: int | None = column("How many of those had severity 3.")
    assign_by: str | None = column("How reports were assigned to it: version or date.")
    planned_hours: float | None
    expected_defects: float | None
    field_defects: int | None = column("Confirmed defects reported in the first year after testing, so far.")
    field_pending: int | None = column("Reports of that year that are not analysed yet.")
    days_in_field: int | None = column("Days since testing ended.")
    settings_digest: str | None = column("Fingerprint of the settings that can move the headline.")
    fit_digest: str | None = column("Fingerprint of the fits' inputs; while it holds, they are not redone.")
    reports_digest: str | None = column("Fingerprint of the release's rows in report_classes.")
    run_id: str
    weeks_digest: str | None = column("Fingerprint of the release's rows in weekly_metrics.")
    decision_digest: str | None = column(
        "Fingerprint of its decision; while it holds, that is not rewritten."
    )


class PastPrediction(Total, OfRelease, name="prediction_history", like=[NewestHeadline]):
    """One row per change of a release's headline. Nightly rows are never changed or removed."""

    as_of: date = stamp("The night on which this was said.", is_key=True)
    run_id: str = stamp("The run that wrote the row.", is_key=True)
    is_backfill: bool = stamp("Whether it was reconstructed later by srgm backfill.")
    week: int
    model: str
    method: str
    time_basis: str
    series: str
    status: str
    defects_found: float
    state: str


class Alert(OpenCounts, Written, name="alerts", like=[Prediction]):
    """One row per event; only verdict_changed and new_blocker can come twice for a release and week."""

    alert_id: str = stamp("The alert.", is_key=True)
    release_id: str
    week: int = column("The week of testing that it concerns, as numbered then.")
    week_start: date = column("The first day of that week. For date_at_risk, the planned end is in it.")
    kind: str = column(
        "lost_stability, restated, growth_reversed, stale_data, became_stable, verdict_changed, "
        "forecast_moved, new_blocker or date_at_risk."
    )
    summary: str = column("What happened.")
    cause: str | None = column("The likely cause, from the data.")
    previous_total: float | None = column("The headline total before.")
    total_defects: float | None = column("The headline total now.")
    defects_found: float
    time_basis: str
    ship_verdict: str | None = column("For verdict_changed: the new verdict.")
    report_ids: str | None = column("For new_blocker, as JSON: the day of filing of each report, by its id.")
    as_of: date = stamp("The night on which it was raised.")
    is_mailed: bool = stamp("Whether alerts of this kind were set to be mailed.")
    created_at: datetime = stamp("When it was stored (UTC).")
    sent_at: datetime | None = stamp("When the last recipient got it (UTC).")


class Digest(OpenCounts, Written, name="digests"):
    """One row per weekly digest and release: what came and went since the last."""

    digest_id: str = stamp("This release's part of the digest.", is_key=True)
    release_id: str = column("The release.")
    project: str | None = column("Its project, where the tracker names one.")
    due_on: date = column("The digest_day that it is for.")
    written_on: date = column(
        "The as_of of the run that wrote it: later than due_on if that night was missed."
    )
    since: date = column("The day of the last digest, or else a week before this one.")
    summary: str = column("What came and went in sentences, one to a line.")
    report_ids: str = column("Its open critical and must-fix reports that were not freed, as in alerts.")
    created_at: datetime = stamp("When it was stored (UTC).")
    sent_at: datetime | None = stamp("When the last recipient got it (UTC).")


class AlertDelivery(Table, name="alert_deliveries"):
    """One row per alert or digest, and recipient."""

    alert_id: str = key("The alert, or a digest_id.")
    recipient: str = key("The mail address, or a webhook's name as `srgm check` shows it.")
    message_id: str = column("The mail's Message-ID, the same on every attempt.")
    attempts: int = column("How often sending was tried.")
    last_error: str | None = column("Why the last attempt failed.")
    delivered_at: datetime | None = column("When the server took it, or its file was written (UTC).")
    cancelled_at: datetime | None = column("When the address left the configuration, undelivered (UTC).")
