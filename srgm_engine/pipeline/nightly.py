"""One nightly run: extract, classify, group, fit, forecast, decide, compare, publish, report, alert."""

import logging
import math
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import date

from srgm_engine.alert.courier import retry_if_deferred
from srgm_engine.alert.operator import Operator
from srgm_engine.alert.stage import send_waiting, tell_of_undelivered
from srgm_engine.alert.unsent import unsent_notices
from srgm_engine.alert.webhook import send_heartbeat
from srgm_engine.config.settings import Settings
from srgm_engine.decide.memory import Memory
from srgm_engine.decide.renames import follow_renames
from srgm_engine.errors import SrgmError, explain
from srgm_engine.extract.extracted import Extracted
from srgm_engine.pipeline import guards
from srgm_engine.pipeline.aftermath import report_withdrawn_on_failure, waiting_mail_sent_on_failure
from srgm_engine.pipeline.fitting import BATCH_RELEASES, fit_batch
from srgm_engine.pipeline.projects import forecast_projects
from srgm_engine.pipeline.publication import Results, assemble
from srgm_engine.pipeline.reading import TrackerRead, read_tracker
from srgm_engine.pipeline.request import RunRequest, RunSummary
from srgm_engine.pipeline.steps import compare_with, decide_all, fit_and_forecast, prepare
from srgm_engine.publish.recall import recall_for_run, recall_weeks, with_departures
from srgm_engine.publish.stage import publish
from srgm_engine.publish.warehouse import Warehouse
from srgm_engine.report.folder import mark_out_of_date
from srgm_engine.report.site import Drawing, write_report
from srgm_engine.runtime.digest import engine_digest
from srgm_engine.runtime.memory import share_one_allocator
from srgm_engine.runtime.runner import Runner
from srgm_engine.wording.formats import release_title

log = logging.getLogger(__name__)

_UNKNOWN_WORDS = ("unknown_resolution", "unknown_status", "unknown_severity")


def run_nightly(settings: Settings, request: RunRequest, runner: Runner) -> RunSummary:
    share_one_allocator()
    today, operator = settings.calendar.today(), Operator.of(settings)
    as_of = request.as_of or today
    warehouse = Warehouse.for_nightly_run(settings, as_of, today, runner.deadline.minutes)

    def last_words(error: SrgmError) -> None:
        operator.tell_of(error)
        operator.has_heard_of(warehouse.run_id)

    try:
        with (
            ExitStack() as last_of_all,
            report_withdrawn_on_failure(settings, warehouse),
            warehouse,
            closing(runner.workers),
            waiting_mail_sent_on_failure(warehouse, settings, runner.deadline),
            operator.told_of_failure(is_scheduled=request.is_scheduled, cleanup=last_of_all),
        ):
            guards.refuse_future(as_of, today)
            summary = RunSummary(warehouse.run_id, as_of, seconds=runner.seconds)
            with runner.deadline.enforced(last_words):
                _predict_and_publish(settings, request, as_of, warehouse, runner, summary)
            to_tell = _after_publishing(settings, request, warehouse, runner, summary, last_words)
    finally:
        if warehouse.is_unfinished:
            operator.has_heard_of(warehouse.run_id)
    if to_tell:
        operator.tell("part of the run failed", "\n\n".join([str(summary), *to_tell]))
    else:
        operator.send_unsent()
    if settings.alerts.heartbeat_url and not summary.problems and not unsent_notices(settings.alerts.outbox):
        try:
            Runner(settings.run).step(
                "heartbeat", lambda: send_heartbeat(settings.alerts), talks_to_server=True
            )
        except SrgmError as error:
            # Whatever listens for it raises the alarm.
            log.warning("%s", error)
    return summary


def _after_publishing(
    settings: Settings,
    request: RunRequest,
    warehouse: Warehouse,
    runner: Runner,
    summary: RunSummary,
    last_words: Callable[[SrgmError], None],
) -> list[str]:
    """A failure is now reported, but undoes nothing. Returns what the operator must hear."""
    to_tell = list(summary.problems)

    @contextmanager
    def reported() -> Iterator[None]:
        try:
            yield
        except Exception as error:
            to_tell.append(_note_problem(error, summary))

    with reported(), runner.deadline.enforced(last_words):
        if folder := settings.report.folder:
            drawing = Drawing(engine_digest(), not request.full, runner.workers.map)
            with reported():
                try:
                    runner.step(
                        "report", lambda: write_report(settings, folder, drawing), talks_to_server=True
                    )
                except BaseException:
                    mark_out_of_date(folder)
                    raise
            runner.workers.close()
        _send_alerts(settings, warehouse, runner, summary)

    status, error = "partial" if summary.problems else "succeeded", "\n".join(summary.problems) or None
    with reported():
        # With a deadline of its own, as the run's may have passed.
        Runner(settings.run).step("finish", lambda: warehouse.finish(status, error), talks_to_server=True)
    return to_tell


def _send_alerts(settings: Settings, warehouse: Warehouse, runner: Runner, summary: RunSummary) -> None:
    def send() -> None:
        runner.step("alert", lambda: send_waiting(warehouse, settings), talks_to_server=True)

    try:
        retry_if_deferred(send, settings.run, runner.deadline)
    except Exception as error:
        _note_problem(error, summary)
        with suppress(SrgmError):
            tell_of_undelivered(error, warehouse, settings)


def _note_problem(error: Exception, summary: RunSummary) -> str:
    log.debug("A step after publishing failed.", exc_info=True)
    summary.problems.append(problem := explain(error))
    return problem


def _tell_of_doubts(read: TrackerRead, settings: Settings, *, is_first_run: bool) -> None:
    if not read.news:
        return
    log.warning("%s", read.news)
    # Whoever starts the first run is there to read its log.
    if not is_first_run:
        effect = (
            "No release counts as ready until this is settled."
            if read.extracted.source.changes
            else "Until you answer, the source is read as before."
        )
        Operator.of(settings).tell(
            "a doubt about the source", f"The run has published. {effect}\n\n{read.news}", waits=False
        )


def _likely_releases(extracted: Extracted, settings: Settings) -> int:
    """Before they are assigned, so that the workers can start meanwhile."""
    listed = len(extracted.tags) + (0 if extracted.versions is None else len(extracted.versions))
    return listed if settings.tracker.is_by_date else max(listed, extracted.named["release_id"].nunique())


def _predict_and_publish(
    settings: Settings,
    request: RunRequest,
    as_of: date,
    warehouse: Warehouse,
    runner: Runner,
    summary: RunSummary,
) -> None:
    # The first transaction takes the lock, upgrades the tables and records that the run has started.
    before = runner.step("open warehouse", warehouse.run_before, talks_to_server=True)
    if before and before.status == "abandoned":
        Operator.of(settings).tell_of_killed(before)
    recalled = runner.step("recall", lambda: recall_for_run(warehouse, settings), talks_to_server=True)
    last_run, published = recalled.last_run, recalled.published
    held = [each.summary for each in published.values() if each.summary.as_of]
    if not request.allow_earlier:
        guards.refuse_earlier(as_of, held, is_now=request.as_of is None)

    log.info("Reading the tracker.")
    # The sources are those of all releases, so only a run on all can accept a change in them.
    accepts_changes = request.allow_shrink and not request.releases
    read = read_tracker(settings, runner, recalled.source, full=request.full, accepts_changes=accepts_changes)
    extracted = read.extracted

    if (request.full or not published) and not (request.releases or settings.run.dask_scheduler):
        runner.workers.start(fit_batch, math.ceil(_likely_releases(extracted, settings) / BATCH_RELEASES))

    log.info("Classifying %s reports, and grouping them into weeks.", f"{len(extracted.reports):,}")
    night = prepare(extracted, settings, as_of, request.releases, runner, is_now=request.as_of is None)
    tracker = night.tracker
    guards.refuse_unknown_releases(request.releases, night.grouped.backlogs)
    # The other way of assigning gives other rows and releases, and the projects' own counts still notice
    # a loss.
    is_same_way = all((each.assign_by or "version") == settings.tracker.assign_by for each in held)
    if last_run and is_same_way and not request.allow_shrink:
        guards.refuse_shrunken(tracker, last_run, len(held))
    reusable = (
        {} if request.full else {name: published[name] for name in recalled.forecasts.keys() & published}
    )
    to_fit = night.changed_since(reusable)

    def recall_more() -> Memory:
        with warehouse.transaction() as connection:
            recall_weeks(connection, published, to_fit)
            return with_departures(connection, recalled.memory, tracker)

    memory = follow_renames(runner.step("recall", recall_more, talks_to_server=True), tracker)
    if request.allow_shrink:
        memory = memory.accepting_losses(
            request.releases, list(map(night.grouped.projects.of_release, request.releases))
        )

    log.info("Fitting %s of %s releases.", f"{len(to_fit):,}", f"{len(night.timelines):,}")
    fits = runner.step("fit", lambda: fit_and_forecast(night, to_fit, runner))
    if not settings.report.folder:
        runner.workers.close()
    forecasts = runner.step("forecast projects", lambda: forecast_projects(night, settings))
    decided = runner.step("decide", lambda: decide_all(night, fits, recalled.forecasts, memory, settings))
    changes = runner.step("compare", lambda: compare_with(published, night, fits, decided, settings))

    log.info("Publishing to %s.", warehouse.place)
    results = Results(night, fits, decided, changes, recalled, memory, forecasts, read.record)
    publication = runner.step(
        "assemble",
        lambda: assemble(
            results,
            published,
            settings,
            run_id=warehouse.run_id,
            all_releases=not request.releases,
            full=request.full,
        ),
    )
    runner.step("publish", lambda: publish(warehouse, publication, settings), talks_to_server=True)
    _tell_of_doubts(read, settings, is_first_run=recalled.source is None)

    summary.totals = dict(publication.totals)
    summary.alerts = [(alert.release_id, alert.kind, alert.summary) for alert in publication.alerts]
    summary.problems = [
        f"{release_title(release_id)} failed and keeps its last good rows: {cause}"
        for release_id, cause in sorted(fits.failures.items())
    ]
    if count := summary.totals["reports_without_severity"]:
        log.info("Reports that have no severity, and so count: %s.", f"{count:,}")
    if tracker.source.cap_warning:
        log.warning("No release counts as ready: %s", tracker.source.cap_warning)
    for change in tracker.source.changes:
        log.warning("No release counts as ready: %s", change)
    if count := publication.data_issues["problem"].isin(_UNKNOWN_WORDS).sum():
        log.warning(
            "Reports with a word that no rule knows: %s. `srgm check` asks what it means.", f"{count:,}"
        )
    if count := len(publication.data_issues):
        log.info("Data issues: %s. See the table data_issues, or `srgm check`.", f"{count:,}")
