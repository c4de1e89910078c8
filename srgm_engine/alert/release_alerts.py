"""Puts one night's alerts about one release into a manager's words."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from srgm_engine.report.data import Release
from srgm_engine.report.queries import StoredDecision
from srgm_engine.stats.stability import caution
from srgm_engine.tables.declaration import known
from srgm_engine.tables.releases import Alert
from srgm_engine.wording import formats, labels

# The gravest kind comes first.
ADVICE = {
    "verdict_changed": "Do not ship on the earlier verdict, and tell whoever was given it.",
    "new_blocker": "Have it fixed, or decide that the release can ship with it: give it a later fix "
    "version, or a waiver.",
    "date_at_risk": "Decide now whether to fix faster, ship with less, or move the date. `srgm plan` "
    "shows what each would give.",
    "lost_stability": "Do not quote the earlier total or plan on it. Ask what changed: new code, new tests "
    "or less testing. Keep testing until the prediction is stable again.",
    "forecast_moved": "Check the plan against the new forecast, and ask what changed. `srgm plan` shows what "
    "another ship day would give.",
    "growth_reversed": "Look at that week's reports for a common cause, such as new code or a newly tested "
    "area. Check the ship date again.",
    "restated": "Check that the changes in the tracker were meant. Tell whoever was given the earlier total.",
    "stale_data": "If testing goes on, check that its reports and hours reach the tracker. If it is over, "
    "set the release's qa_end. Until then, take no quiet week for good news.",
    "became_stable": "Nothing is needed. Stable does not mean right, nor ready: decide on shipping by the "
    "release criteria.",
}
_ABOUT_THE_TOTAL = ("lost_stability", "became_stable", "restated", "growth_reversed")
_ABOUT_BLOCKERS = ("new_blocker", "date_at_risk")
_ABOUT_SHIPPING = ("verdict_changed", *_ABOUT_BLOCKERS)
_TOO_LATE = "Its testing has ended since this was written. If it has shipped, check what went out with it."
_READY_AGAIN, _NO_LONGER_READY = "criteria were not met for a time", "criteria were met, but no longer are"
_READY = "Read what ships with the release before you decide. `srgm gate` checks again on the day."


@dataclass(frozen=True)
class ReleaseAlerts:
    """The figures are those of the night of the alerts, however much later the mail is written."""

    # The gravest first.
    alerts: Sequence[Alert]
    # The stored decision as the mail is written, which a delayed mail must not contradict.
    is_ready: bool
    has_shipped: bool = False
    is_by_date: bool = False

    @property
    def new_blockers(self) -> list[str]:
        return [report_id for alert in self.alerts for report_id in json.loads(alert.report_ids or "{}")]

    @property
    def is_about_reports(self) -> bool:
        """Whether the release's weeks and curves have no part in it."""
        kinds = _ABOUT_SHIPPING if self.is_by_date else _ABOUT_BLOCKERS
        return all(alert.kind in kinds for alert in self.alerts)

    def _is_overtaken(self, alert: Alert) -> bool:
        return alert.kind == "verdict_changed" and (alert.ship_verdict == "met") != self.is_ready

    def _event(self, alert: Alert) -> str:
        if self._is_overtaken(alert):
            return _READY_AGAIN if self.is_ready else _NO_LONGER_READY
        if alert.kind == "new_blocker":
            ids = [formats.shortened(formats.readable(each), 30) for each in self.new_blockers]
            return f"new blocker{'s' * (len(ids) > 1)} {formats.some_of(ids, 2)}"
        return labels.event(alert)

    def summary_of(self, alert: Alert) -> str:
        if self._is_overtaken(alert):
            then = "was not ready" if self.is_ready else "became ready"
            return f"On {alert.as_of} it {then}. That has changed since."
        return alert.summary

    @property
    def lead(self) -> Alert:
        return self.alerts[0]

    @property
    def week(self) -> int:
        """The week of testing that it concerns. That of date_at_risk is still to come."""
        return next((alert.week for alert in self.alerts if alert.kind != "date_at_risk"), self.lead.week)

    @property
    def name(self) -> str:
        return formats.shortened(formats.readable(self.lead.release_id), 60)

    @property
    def events(self) -> str:
        return "; ".join(dict.fromkeys(map(self._event, self.alerts)))

    @property
    def causes(self) -> list[str]:
        return list(dict.fromkeys(alert.cause for alert in self.alerts if alert.cause))

    @property
    def advice(self) -> list[str]:
        return list(dict.fromkeys(self._advice_on(alert.kind) for alert in self.alerts))

    def _advice_on(self, kind: str) -> str:
        if kind in _ABOUT_SHIPPING and self.has_shipped:
            return _TOO_LATE
        return _READY if kind == "verdict_changed" and self.is_ready else ADVICE[kind]

    @property
    def figures(self) -> dict[str, str]:
        now, found = self.lead.total_defects, self.lead.defects_found
        figures: dict[str, str] = {}
        for alert in self.alerts:
            if alert.kind in _ABOUT_THE_TOTAL and alert.previous_total is not None:
                figures.setdefault("Predicted total was", _total(alert.previous_total, found))
        if self._is_about_the_total:
            figures["Predicted total now"] = _total(now, found)
        if not self.is_about_reports:
            figures["Defects found"] = formats.number(found)
        if self.lead.open_defects is not None:
            figures["Open"] = formats.open_counts(self.lead.open_defects, self.lead.open_critical)
        return figures

    @property
    def _is_about_the_total(self) -> bool:
        return any(alert.kind in _ABOUT_THE_TOTAL for alert in self.alerts)

    def caveats(self, release: Release | None) -> list[str]:
        caveats = []
        if self._is_about_the_total and (total := self.lead.total_defects) is not None:
            mark = caution(np.array([total]), np.array([self.lead.defects_found]))[0]
            if mark:
                caveats.append(labels.CAUTIONS_EXPLAINED[mark])
            elif total <= self.lead.defects_found:
                caveats.append(
                    "The predicted total is no more than the defects found. That is no reason to ship."
                )
            if release and (kind := release.summary.total_kind) not in (None, "eventual"):
                caveats.append(f"This release's total is the one {labels.TOTAL_KINDS[kind]}.")
            caveats.append("The predicted total comes from a single curve. No decision to ship rests on it.")
        is_by_calendar = self.lead.time_basis == "calendar" and not self.is_about_reports
        return caveats + ([labels.CALENDAR_TIME] if is_by_calendar else [])

    def since_then(self, release: Release | None) -> str | None:
        """What a mail that was held up must add."""
        if release is None:
            return "This release is no longer in the warehouse."
        now = release.summary
        if now.run_id == self.lead.run_id or not now.state:
            return None
        if self.is_about_reports:
            return f"This alert is from an earlier run. The decision above is as of {now.as_of}."
        marks = "; ".join(labels.total_marks(now.caution, now.total_kind))
        found, state = formats.counted(known(now.defects_found), "defect"), labels.STATES[now.state].lower()
        return (
            f"This alert is from an earlier run. As of {now.as_of}, the predicted total is "
            f"{_total(now.total_defects, known(now.defects_found))}{f' ({marks})' if marks else ''}, "
            f"with {found} found. "
            f"Its state is now: {state}. The decision above is of that day too."
        )


def by_release(
    alerts: Sequence[Alert], decisions: Mapping[str, StoredDecision], is_by_date: bool
) -> list[ReleaseAlerts]:
    """The gravest first. `decisions` are as they stand now."""
    groups: dict[tuple[str, str], list[Alert]] = {}
    for alert in sorted(
        alerts, key=lambda alert: (alert.ship_verdict == "met", list(ADVICE).index(alert.kind))
    ):
        groups.setdefault((alert.release_id, alert.run_id), []).append(alert)
    return [
        ReleaseAlerts(group, bool(now and now.is_ready), bool(now and now.phase == "ended"), is_by_date)
        for (name, _), group in groups.items()
        for now in [decisions.get(name)]
    ]


def subject_of(news: Sequence[ReleaseAlerts]) -> str:
    first = news[0]
    subject = f"{formats.release_title(first.name)}: {first.events}"
    others = {each.lead.release_id for each in news} - {first.lead.release_id}
    if others:
        return f"{subject} (and alerts on {formats.counted(len(others), 'more release')})"
    return f"{subject} (and other alerts)" if len(news) > 1 else subject


def _total(value: float | None, found: float) -> str:
    if value is None:
        return "none"
    return "not usable" if value > labels.ABSURD_TIMES * found else formats.number(value)
