"""Numbers, counts and a tracker's text, as every output writes them."""

import math
import unicodedata
from collections.abc import Sequence

# They would reverse the text that follows a name, numbers included.
_DIRECTION_CONTROLS = ("LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI")


def release_title(release_id: str) -> str:
    return release_word(release_id) + release_id


def release_word(release_id: str) -> str:
    """What stands before a release's name. Milestones are often called "Release 4.1" already."""
    return "" if release_id.casefold().startswith("release") else "Release "


def in_a_row(names: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def some_of(names: Sequence[str], most: int = 5, total: int | None = None) -> str:
    """Names the first, and counts the rest. `total` is for a list that has been cut already."""
    total = len(names) if total is None else total
    shown = [shortened(name, 80) for name in names[: most + (total == most + 1)]]
    return in_a_row([*shown, f"{total - len(shown):,} more"] if total > len(shown) else shown)


def readable(text: str) -> str:
    """A tracker's text on one line, without the characters that steer how other text is shown."""
    if text.isprintable():
        return text
    return "".join(
        " "
        if unicodedata.category(char) in ("Cc", "Cs", "Zl", "Zp")
        or unicodedata.bidirectional(char) in _DIRECTION_CONTROLS
        else char
        for char in text
    )


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def number(value: float) -> str:
    """Whole. The fraction that a pending report adds is never rounded to none."""
    return f"{max(value, 1) if value > 1e-6 else value:z,.0f}"


def counted(value: float, noun: str) -> str:
    return f"{number(value)} {noun}{'' if number(value) == '1' else 's'}"


def weekly(rate: float) -> str:
    return f"{rate:,.0f}" if rate >= 10 else f"{round(rate, 1):g}"


def open_count(defects: float | None) -> str:
    """Rounded up, as any fraction counts against a limit."""
    return "unknown" if defects is None else number(math.ceil(round(defects, 6)))


def open_counts(defects: float | None, critical: int | None) -> str:
    return open_count(defects) + (f" ({critical:,} critical)" if critical and defects is not None else "")


def span(low: float, high: float | None) -> str:
    return f"{number(low)} to unbounded" if high is None else f"{number(low)} to {number(high)}"


def percent(share: float) -> str:
    return f"{round(100 * share, 1):g}%"


def chance(probability: float) -> str:
    """No forecast is certain, however its futures fall."""
    if probability < 0.01:
        return "under 1%"
    return f"{min(int(100 * probability), 99)}%"


def significant(value: float | None) -> str:
    """Four digits, for a figure in a unit that may be of any size. It is empty for None."""
    if value is None:
        return ""
    return f"{value:.0f}" if 1e4 <= value < 1e9 else f"{value:.4g}"
