"""Finds the issues that were deleted, on a service that only counts them."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from srgm_engine.extract.web.client import PAGE


class Untraceable(Exception):
    """What changed cannot be found with few requests."""


class Span(NamedTuple):
    """The issues created from the second `first` to the second `last`, both included."""

    first: int
    last: int
    # The second in which each issue that we expect was created, and how many the server counts.
    expected: Mapping[str, int]
    counted: int


def differing_spans(span: Span, count_in: Callable[[int, int], int]) -> Iterator[Span]:
    """Halves the span until each part whose count differs fits on a page, or is a single second."""
    first, last, expected, counted = span
    if counted == len(expected):
        return
    if counted <= PAGE or first == last:
        yield span
        return
    times = sorted(expected.values())
    middle = min(times[(len(times) - 1) // 2] if len(times) > PAGE else (first + last) // 2, last - 1)
    earlier = count_in(first, middle)
    before = {key: at for key, at in expected.items() if at <= middle}
    after = {key: at for key, at in expected.items() if at > middle}
    yield from differing_spans(Span(first, middle, before, earlier), count_in)
    yield from differing_spans(Span(middle + 1, last, after, counted - earlier), count_in)
