"""Runs, and what became of the rows that they read."""

from datetime import date, datetime

from srgm_engine.tables.declaration import Table, Written, column, key, stamp


class Run(Table, name="runs"):
    """One row per run."""

    run_id: str = key("The run. Ids sort by starting time.")
    kind: str = column("nightly, backfill or backtest.")
    as_of: date = column("With --as-of, the run saw the tracker as this day began; otherwise, as it was.")
    started_at: datetime = column("When the run started (UTC).")
    published_at: datetime | None = column("When its results replaced the current ones (UTC); NULL if never.")
    finished_at: datetime | None = column("When the run ended (UTC).")
    status: str = column(
        "running, succeeded, partial (published, but a release failed or mail is waiting), "
        "failed, refused (a mistaken option stopped it), or abandoned (its process died)."
    )
    engine_version: str = column("The version of srgm-engine.")
    rows_read: int | None = column("Source rows read: rows_used plus rows_excluded.")
    rows_used: int | None = column("Source rows used.")
    rows_excluded: int | None = column("Source rows left out; run_counts gives the reasons.")
    usable_reports: int | None = column("Sound reports in the tracker; NULL after a run with --release.")
    usable_logs: int | None = column("Sound logs in the tracker; NULL after a run with --release.")
    reports_without_severity: int | None = column("Reports that count because they have no severity.")
    releases_fitted: int | None = column("Releases fitted in this run.")
    releases_unchanged: int | None = column("Releases whose earlier fits still hold.")
    releases_failed: int | None = column("Releases that failed and keep their last good rows.")
    alerts_raised: int | None = column("Alerts raised in this run.")
    settings: str | None = column("The settings that shape the numbers, as JSON; no address or secret.")
    error: str | None = column("What went wrong.")
    run_number: int | None = column(
        "Counts the runs in the order in which they started, whatever the clock said."
    )
    started_on: date | None = column("The day on which a nightly run started, in the calendar's time zone.")
    deadline_at: datetime | None = column("When a nightly run must be over (UTC).")
    export_end: str | None = column(
        "The export's number of rows and last ids as JSON, by which a cut is noticed."
    )

    source_record: str | None = column(
        "The columns and words that were read, as JSON, by which the next run reads alike and sees changes."
    )

    @property
    def ended_unpublished(self) -> bool:
        return self.published_at is None and self.status != "running"


class RunCount(Table, name="run_counts"):
    """What became of every source row, by run, source and outcome."""

    run_id: str = stamp("The run.", is_key=True)
    source: str = key("releases, problem_reports or test_hours.")
    outcome: str = key("used, or the reason for leaving the rows out.")
    row_count: int = column("How many rows.")


class DataIssue(Table, name="data_issues"):
    """One row per problem with a source row, as of the last run."""

    source: str = column("releases, problem_reports, test_hours or configuration.")
    source_id: str | None = column("The row's id, or its line.")
    release_id: str | None = column("The release that the row names.")
    problem: str = column("A short code for the kind of problem.")
    detail: str | None = column("The problem in words.")
    excluded: bool = column("Whether the row was left out; otherwise it is used but doubtful.")
    issue_id: str = stamp("Made from the other columns, so it stays while they do.", is_key=True)


class BacktestScore(Written, name="backtest_scores"):
    """How the forecasts did when `srgm backtest --config` last replayed the tracker."""

    project: str = key("The project; empty where the tracker names none.")
    question: str = key("to_release, open_at_release, field or next_12_weeks.")
    cases: int = column("The forecasts that were scored.")
    releases: int = column("The releases that they were about.")
    coverage: float = column("The share of cases in which the interval held the truth.")
    above_high: float = column("The share in which the truth was above it, which gave false comfort.")
    error: float = column("The median's mean miss, as a share of the final count.")
    interval_score: float = column("The mean width plus 2 / (1 - level) times any miss, as such a share.")
    level: float = column("The probability that the intervals were meant to have.")
    as_of: date = stamp("The last day of the data was the one before.")
    rival_coverage: float | None = column("The coverage of a simple rival on the same cases.")
    rival_error: float | None = column(
        "The error of that rival: the recent pace, today's count, or the last releases."
    )
    rival_interval_score: float | None = column("Its interval score.")
