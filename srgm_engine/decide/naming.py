"""The sentences that name the reports behind a count, and those that are freed or dropped."""

from collections.abc import Iterator

from srgm_engine.classify.rules import CRITICAL
from srgm_engine.config.criteria import LIMITS_ON_COUNTS, Criterion
from srgm_engine.decide.evidence import Evidence
from srgm_engine.decide.result import CriterionResult
from srgm_engine.group.marks import MarkedReports
from srgm_engine.stats.arrays import Bools
from srgm_engine.wording.criteria import IS_WAIVED, describe_count
from srgm_engine.wording.formats import counted, shortened, some_of


def named(reports: MarkedReports, chosen: Bools, most: int = 5) -> str:
    order = reports.in_order()
    ids = reports.report_id[order[chosen[order]]]
    return some_of(ids[: most + 1].tolist(), most, len(ids))


def behind_the_count(name: Criterion, result: CriterionResult, evidence: Evidence) -> Iterator[str]:
    """All open defects would be too many to name. The lists have them."""
    if name not in LIMITS_ON_COUNTS or name == "max_open_defects":
        return
    reports = evidence.reports
    chosen = reports.against(name)
    if result.reason in ("severity_unknown", "unfixed_unknown"):
        chosen = reports.maybe_against(name) & ~chosen
    elif result.verdict != "not_met":
        return
    if chosen.any() and result.verdict == "cannot_tell":
        yield f"This concerns {counted(chosen.sum(), 'report')}: {named(reports, chosen)}."
    elif chosen.any():
        yield f"{'It is' if chosen.sum() == 1 else f'The {chosen.sum():,} are'} {named(reports, chosen)}."
    if name == "max_open_critical" and (count := int((chosen & reports.is_for_later).sum())):
        yield (
            f"{count:,} of them {'has' if count == 1 else 'have'} a later fix version, which puts a defect "
            "off once you name its column as fix_version under [tracker.reports.columns]."
        )


def set_aside(evidence: Evidence) -> Iterator[str]:
    """What would hold the release back but for somebody's choice. It is said whatever the decision is."""
    reports, backlog, targets = evidence.reports, evidence.backlog, evidence.criteria.targets
    for report_id, reason in evidence.waivers.items():
        yield f"{report_id}{IS_WAIVED}{reason.removesuffix('.')}."
    if idle := evidence.idle_waivers:
        waivers = f"{'The waiver' if len(idle) == 1 else 'The waivers'} for {some_of(idle)}"
        yield f"{waivers} {'matches' if len(idle) == 1 else 'match'} no open report of this release."
    if (is_put_off := reports.is_put_off & ~reports.is_waived).any():
        pairs = zip(reports.report_id[is_put_off], reports.fix_version[is_put_off], strict=True)
        names = [f"{report_id} (to {shortened(version, 30)})" for report_id, version in pairs]
        noun = "critical defect" if (reports.level[is_put_off] == CRITICAL).all() else "defect"
        yield f"{counted(len(names), noun)} {'is' if len(names) == 1 else 'are'} put off: {some_of(names)}."
    must_fix = backlog.against("max_open_must_fix")[0] if backlog.is_known else 0
    if must_fix and evidence.phase == "in_test" and "max_open_must_fix" not in targets:
        count, ids = (
            describe_count("max_open_must_fix", must_fix),
            named(reports, reports.against("max_open_must_fix")),
        )
        yield f"{count}, which blocks nothing without max_open_must_fix: {ids}."
    # A limit that is exceeded has named them already.
    unfixed = backlog.against("max_unfixed_critical")[0]
    if 0 < unfixed <= targets.get("max_unfixed_critical", unfixed):
        ids = named(reports, reports.against("max_unfixed_critical"))
        yield f"{describe_count('max_unfixed_critical', unfixed)}: {ids}."
