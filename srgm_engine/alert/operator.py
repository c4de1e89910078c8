"""Tells the operator that a run went wrong. It needs no warehouse, since that may be what failed."""

import logging
import socket
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Literal, Self

from srgm_engine.alert.courier import Courier, as_one_error, retry_if_deferred
from srgm_engine.alert.notice import Notice, Part
from srgm_engine.alert.outbox import Outbox
from srgm_engine.alert.unsent import (
    Unsent,
    fingerprint,
    is_news,
    keep,
    note_said,
    said_at,
    sole_sender,
    unsent_notices,
)
from srgm_engine.config.alerts import AlertSettings
from srgm_engine.config.operations import RunSettings
from srgm_engine.config.settings import Settings
from srgm_engine.errors import RefusedRunError, SrgmError, explain
from srgm_engine.publish.deliveries import NOBODY, new_message_id
from srgm_engine.runtime.deadline import Deadline
from srgm_engine.tables.runs import Run

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Operator:
    alerts: AlertSettings
    run: RunSettings
    # Names the configuration.
    origin: str
    # The settings were saved from a broken configuration, so the channels may be lost and not absent.
    is_salvaged: bool = False
    # The notices that the outbox could not take, as on a full disk.
    _only_in_memory: list[Unsent] = field(default_factory=list, compare=False)

    @classmethod
    def of(cls, settings: Settings) -> Self:
        return cls(settings.alerts, settings.run, settings.origin)

    @property
    def addresses(self) -> list[str]:
        own = list(self.alerts.operator or self.alerts.to or [NOBODY])
        # Without a mail server, one file is for all.
        return own if self.alerts.smtp_url else [", ".join(own)]

    @property
    def recipients(self) -> list[str]:
        return [*self.addresses, *(each.name for each in self.alerts.webhooks_of_operator)]

    def notice(self, subject: str, body: str, kind: Literal["failure", "test"] = "failure") -> Notice:
        now = datetime.now(UTC)
        facts = f"Host: {socket.gethostname()}\nConfiguration: {self.origin}\nTime: {now:%Y-%m-%d %H:%M} UTC"
        parts = [Part("", body.strip()), Part("", facts)]
        return Notice(kind, new_message_id(self.alerts.sender), f"srgm-engine: {subject}", now, parts)

    def tell(self, subject: str, body: str, *, waits: bool = True) -> None:
        """Sends a notice. A recipient who cannot be reached gets it later, by `send_unsent`.

        With `waits`, a server that asks for another try in some minutes gets it.
        """
        self._keep(subject, body)
        self._deliver(waits=waits)

    def _keep(self, subject: str, body: str) -> None:
        """The process may not live to send it."""
        notice = self.notice(subject, body)
        try:
            keep(self.alerts.outbox, notice, ())
        except SrgmError:
            self._only_in_memory.append(Unsent(notice, set()))

    def _deliver(self, *, waits: bool) -> None:
        if self.is_salvaged and not (self.alerts.smtp_url or self.alerts.webhooks_of_operator):
            return
        try:
            retry_if_deferred(self._send, self.run, Deadline(self.run.deadline_minutes if waits else 0))
        except SrgmError as error:
            log.warning("%s", error)

    def tell_once(self, subject: str, body: str, avoided: Collection[str]) -> None:
        """Reports a fault that every run will find again, at most once a week to each recipient."""
        courier, notice = Courier(self.alerts, self.alerts.webhooks_of_operator), self.notice(subject, body)
        folder, fault = self.alerts.outbox, str(sorted(avoided))
        for recipient in (each for each in self.recipients if each not in avoided):
            topic = f"undelivered-{fingerprint(recipient)[:12]}"
            if not is_news(folder, topic, fault, days=7):
                continue
            if problem := courier.deliver(notice, recipient):
                log.warning("The operator could not be told. %s", problem)
            else:
                note_said(folder, topic, fault)

    def tell_of_crash(self, cause: str) -> None:
        """For whatever started the run and saw its process die."""
        self.tell("the run crashed", cause)
        note_said(self.alerts.outbox, "crash", "")

    def has_heard_of(self, run_id: str) -> None:
        """Notes that this run's failure is being reported, although it could not record its end."""
        note_said(self.alerts.outbox, "run", run_id)

    def tell_of_killed(self, run: Run) -> None:
        """For the run after it, as under cron nothing else sees a process die."""
        folder, started = self.alerts.outbox, run.started_at.replace(tzinfo=run.started_at.tzinfo or UTC)
        if said_at(folder, "run", run.run_id) or said_at(folder, "crash", "") >= started.timestamp():
            return
        outcome = "It had published." if run.published_at else "It had published nothing."
        body = (
            f"The run that started on {started:%Y-%m-%d at %H:%M} UTC never finished. {outcome} Its "
            "process was killed, perhaps for lack of memory, or its machine stopped. Another run has now "
            "started."
        )
        self.tell("the last run was killed", body, waits=False)

    def tell_of(self, error: BaseException) -> None:
        self._keep_failure(error)
        self._deliver(waits=True)

    def _keep_failure(self, error: BaseException) -> None:
        self._keep(
            "the run was refused" if isinstance(error, RefusedRunError) else "the run failed",
            f"The run stopped with this error:\n\n{explain(error)}\n\n"
            "Until a run succeeds, the warehouse keeps its last published numbers and no new alerts are "
            "raised. `srgm check` tests the configuration and every connection.",
        )

    def tell_that_serve_failed(self, error: Exception) -> None:
        """Once a day, as whatever keeps `srgm serve` running starts it again and again."""
        if is_news(self.alerts.outbox, "serve", explain(error), days=1):
            self.tell("serve failed", f"`srgm serve` stopped, so no run is scheduled:\n\n{explain(error)}")
            note_said(self.alerts.outbox, "serve", explain(error))

    @contextmanager
    def told_of_failure(
        self, *, is_scheduled: bool = False, cleanup: ExitStack | None = None
    ) -> Iterator[None]:
        """A person who starts a run sees its refusal. Nobody sees that of a scheduled one.

        The notice is kept at once. With `cleanup`, it is sent only when that stack is closed.
        """
        with ExitStack() as own:
            later = cleanup or own
            try:
                yield
            except Exception as error:
                if is_scheduled or not isinstance(error, RefusedRunError):
                    self._keep_failure(error)
                    later.callback(self._deliver, waits=True)
                raise
            except BaseException:
                if is_scheduled:
                    stopped = "A signal or a cancellation stopped it. `srgm status` shows what is published."
                    self._keep("the run was interrupted", stopped)
                    later.callback(self._deliver, waits=False)
                raise

    def send_unsent(self, *, only_due: bool = False) -> None:
        try:
            self._send(only_due=only_due)
        except SrgmError as error:
            log.warning("%s", error)

    def _send(self, *, only_due: bool = False) -> None:
        # By then, the run that wrote a notice has made its own attempts.
        least_pause = max(400 * self.run.retry_delay_seconds, 60)
        with sole_sender(self.alerts.outbox):
            waiting = [*unsent_notices(self.alerts.outbox), *self._only_in_memory]
            self._send_each([each for each in waiting if not only_due or each.is_due(least_pause)])

    def _send_each(self, waiting: list[Unsent]) -> None:
        courier, folder = Courier(self.alerts, self.alerts.webhooks_of_operator), self.alerts.outbox
        problems = []
        for notice, reached, _ in waiting:
            for recipient in self.recipients:
                if recipient not in reached and (problem := courier.deliver(notice, recipient)):
                    problems.append(problem)
                else:
                    reached.add(recipient)
            mail, marker = (folder / f"{notice.file_name}{suffix}" for suffix in (".eml", ".unsent"))
            with suppress(SrgmError, OSError):
                if not reached.issuperset(self.addresses):
                    Outbox(folder, self.alerts.sender).send(notice, ", ".join(self.addresses))
                elif self.alerts.smtp_url:
                    mail.unlink(missing_ok=True)
                if reached.issuperset(self.recipients):
                    marker.unlink(missing_ok=True)
                else:
                    keep(folder, notice, reached)
        if problems:
            raise as_one_error(f"The operator could not be told; the notice waits in {folder}.", problems)
