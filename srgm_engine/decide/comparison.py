"""Sets a release beside the last shipped ones, for teams that have set no criteria."""

from srgm_engine.config.criteria import FEWEST_WEEKS, MAY_YET_SHIP_WEEKS, limit_after
from srgm_engine.decide.evidence import Evidence


def is_worse_than_past(evidence: Evidence, *, also_if_shipped_now: bool = False) -> bool:
    """Whether the open or field defects on ship day are far above those of the last releases."""
    outlook, days = evidence.forecast.outlook, evidence.days_since_testing or 0
    figures = [_on_ship_day(evidence)]
    if also_if_shipped_now and days <= 7 * MAY_YET_SHIP_WEEKS:
        # After testing, fixes can still bring the backlog down before the release ships.
        figures = [(None, figures[0][1])] if evidence.phase == "ended" else figures
        figures.append(_if_shipped(evidence, "now"))
        if evidence.phase == "ended" and outlook.field_basis == "history" and days < 7 * FEWEST_WEEKS:
            # Its field has had too little time to show, so the forecast still stands for it.
            figures.append((None, outlook.field_median))
    return any(
        count is not None and past is not None and count > limit_after(past)
        for own in figures
        for count, past in zip(own, (outlook.past_open_defects, outlook.past_field_defects), strict=True)
    )


def is_in_line_with_past(evidence: Evidence) -> bool:
    """Only counts can reassure: in a forecast, a barely tested release looks better than any."""
    outlook = evidence.forecast.outlook
    figures = (*_on_ship_day(evidence), outlook.past_open_defects, outlook.past_field_defects)
    is_field_over = (evidence.days_since_testing or 0) >= 7 * evidence.criteria.field_weeks
    return (
        evidence.phase == "ended"
        and is_field_over
        and None not in figures
        and not is_worse_than_past(evidence)
    )


def _on_ship_day(evidence: Evidence) -> tuple[float | None, float | None]:
    """The open and the field defects on the real or planned end of testing, or else now."""
    outlook = evidence.forecast.outlook
    if evidence.phase == "ended":
        # Without a forecast from history, a count of 0 may mean that the tracker holds no customers' reports.
        is_counted = outlook.field_found or outlook.field_basis == "history"
        return outlook.shipped_open_defects, outlook.field_found if is_counted else None
    is_planned = any(each.choice == "planned" for each in evidence.forecast.options)
    return _if_shipped(evidence, "planned" if is_planned else "now")


def _if_shipped(evidence: Evidence, choice: str) -> tuple[float | None, float | None]:
    option = next((each for each in evidence.forecast.options if each.choice == choice), None)
    in_field = option.field_median if option and option.field_basis == "history" else None
    in_field = in_field and in_field * evidence.forecast.field_strictness
    if choice == "now":
        return evidence.backlog.open_defects if evidence.backlog.is_known else None, in_field
    return option.open_median if option else None, in_field
