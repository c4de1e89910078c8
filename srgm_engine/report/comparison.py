"""Arranges a release's rows of `model_comparison` so that only like is set beside like."""

from collections.abc import Sequence
from dataclasses import dataclass

from srgm_engine.tables.declaration import known
from srgm_engine.tables.releases import ReleaseSummary
from srgm_engine.tables.views import ModelComparison
from srgm_engine.wording.labels import (
    METHODS,
    NO_TOTAL,
    TIME_BASES,
    TOTAL_KINDS,
    model_name,
    why_unusable,
)


@dataclass(frozen=True)
class Comparison:
    # The fits with a usable total, lowest first, by what the total means. The headline's kind comes first.
    by_kind: dict[str, list[ModelComparison]]
    # The names of the other fits, by the reason.
    without_total: dict[str, list[str]]


def compare(fits: Sequence[ModelComparison], summary: ReleaseSummary) -> Comparison:
    kinds = sorted(TOTAL_KINDS, key=lambda kind: kind != summary.total_kind)
    by_kind: dict[str, list[ModelComparison]] = {kind: [] for kind in kinds}
    without_total: dict[str, list[str]] = {}
    # Curves often coincide, and then their last digits must not decide the order.
    for fit in sorted(
        fits, key=lambda fit: (round(fit.total_defects or 0, 2), not fit.is_headline, fit.model)
    ):
        flaw = why_unusable(fit.total_defects, fit.defects_found, fit.total_kind)
        if fit.total_defects is None or flaw:
            name, unlike = model_name(fit.model, fit.variant), ", ".join(differences(fit, summary))
            name += f" ({unlike})" if unlike else ""
            reason = f"Set apart (a total {flaw})" if flaw else f"No total ({NO_TOTAL[fit.status]})"
            without_total.setdefault(reason, []).append(name)
        else:
            by_kind[known(fit.total_kind)].append(fit)
    return Comparison({kind: rows for kind, rows in by_kind.items() if rows}, without_total)


def differences(fit: ModelComparison, summary: ReleaseSummary) -> list[str]:
    """How a fit was made differently from the headline. Without any, their AICs can be compared."""
    phrases = {
        "method": METHODS[fit.method],
        "time_basis": f"by {TIME_BASES[fit.time_basis]}",
        "series": "on all reports" if fit.series == "reports" else "on defects",
    }
    return [phrase for column, phrase in phrases.items() if getattr(fit, column) != getattr(summary, column)]
