"""Divides a project's life among its releases: each gets the days since the one before it shipped."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from srgm_engine.assign.version_numbers import VersionNumber

_ONE_DAY = timedelta(days=1)
# A higher version that shipped longer ago than this was given up, and makes no line an older one.
_LINE_IS_GIVEN_UP = timedelta(days=365)


class Listed(NamedTuple):
    release_id: str
    version: VersionNumber
    qa_end: date | None = None
    planned_end: date | None = None

    @property
    def day(self) -> date:
        return self.qa_end or self.planned_end or date.max


class Stretch(NamedTuple):
    # None stands for the project's first report.
    first_day: date | None
    # None until it has shipped. It is the planned end if a later release has shipped since.
    shipped_on: date | None = None
    # Whether it runs beside the main line: as a candidate, a milestone of another kind, a release on an
    # older line, or one on the day of a higher version.
    is_side: bool = False


def stretches(releases: Sequence[Listed], as_of: date) -> dict[str, Stretch]:
    """A release without a date has a stretch only if it is the next one."""
    dated = sorted(
        (each for each in releases if each.day < date.max), key=lambda each: each.version, reverse=True
    )
    dated.sort(key=lambda each: each.day)
    shipped = [each for each in dated if _has_shipped(each, dated, as_of)]
    strays = _of_another_kind(dated)
    found, main_line = _of_shipped(shipped, strays)
    first_day = main_line[-1].day + _ONE_DAY if main_line else None
    coming = [each for each in dated if each.release_id not in found]
    in_test = _in_test([each for each in coming if each.release_id not in strays], as_of)
    in_test += _in_test([each for each in coming if each.release_id in strays], as_of)
    if all(_is_on_older_line(each, main_line) or each.version.is_patch for each in in_test):
        in_test += _next_without_a_date([each for each in releases if each.day == date.max], main_line)
    found |= {each.release_id: Stretch(first_day) for each in in_test}
    for each in coming:
        before = max([as_of, *(other.day for other in coming if other.day < each.day)])
        found.setdefault(each.release_id, Stretch(min(before + _ONE_DAY, each.day)))
    return found


def _of_another_kind(dated: Sequence[Listed]) -> set[str]:
    """Such as a milestone "Docs sprint" among versions.

    Those after the last version may be a new way of naming.
    """
    kinds = [each.version.name for each in dated]
    usual = max(kinds, key=kinds.count, default="")
    if 2 * kinds.count(usual) <= len(kinds):
        return set()
    last = len(kinds) - kinds[::-1].index(usual)
    return {each.release_id for each in dated[:last] if each.version.name != usual}


def _has_shipped(release: Listed, dated: Sequence[Listed], as_of: date) -> bool:
    """One that nobody marked as shipped is over once a higher version has been marked."""
    if release.qa_end:
        return release.qa_end < as_of
    return any(
        other.qa_end
        and release.day < other.qa_end < as_of
        and release.version.is_below(other.version)
        and other.version.is_final
        for other in dated
    )


def _of_shipped(shipped: Sequence[Listed], strays: set[str]) -> tuple[dict[str, Stretch], list[Listed]]:
    """Their stretches, and the releases of the main line, which alone end a stretch."""
    found, main_line = {}, list[Listed]()
    for each in shipped:
        shares_its_day = bool(main_line) and main_line[-1].day == each.day
        before = main_line[: -1 if shares_its_day else None]
        is_side = (
            shares_its_day
            or each.release_id in strays
            or not each.version.is_final
            or _is_on_older_line(each, main_line)
        )
        found[each.release_id] = Stretch(before[-1].day + _ONE_DAY if before else None, each.day, is_side)
        if not is_side:
            main_line.append(each)
    return found, main_line


def _is_on_older_line(release: Listed, main_line: Sequence[Listed]) -> bool:
    """As 5.5.1 is after 6.0. Numbering that starts anew, as 1.0 does after 2023.4, continues no line."""
    if not main_line or not release.version.is_below(main_line[-1].version):
        return False
    is_continued = any(each.version.numbers[:1] == release.version.numbers[:1] for each in main_line)
    return (is_continued or release.version.is_patch) and release.day - main_line[-1].day < _LINE_IS_GIVEN_UP


def _in_test(coming: Sequence[Listed], as_of: date) -> list[Listed]:
    """The overdue releases, and the next one that is due, unless an overdue one's day is nearer."""
    in_test = [each for each in coming if each.day < as_of]
    for each in coming[len(in_test) :]:
        # A patch is quickly done, so it does not keep a larger release waiting.
        in_front = [x.day for x in in_test if each.version.is_patch or not x.version.is_patch]
        if all(day == each.day or as_of - day >= each.day - as_of for day in in_front):
            in_test.append(each)
    return in_test


def _next_without_a_date(undated: Sequence[Listed], main_line: Sequence[Listed]) -> list[Listed]:
    """The lowest version above the last one shipped. A patch is taken only for want of a larger release."""
    later = [each for each in undated if main_line and main_line[-1].version.is_below(each.version)]
    return sorted(later, key=lambda each: (each.version.is_patch, each.version))[:1]
