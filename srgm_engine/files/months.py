"""The names of months, and of the halves of a day, in the languages that trackers export in."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import cache

from babel import Locale

_LANGUAGES = "ca cs da de el en es et fi fr hu id is it ja ko nb nl pl pt ro ru sk sv tr uk zh"
_NUMBERS = {form: month for month in range(1, 13) for form in (str(month), f"{month:02}")}
_ENGLISH = "jan feb mar apr may jun jul aug sep oct nov dec"


def month_numbers(names: Collection[str]) -> Mapping[str, int]:
    """By name in lower case, with no full stop. The other languages are loaded only where needed."""
    usual = _NUMBERS | {name: month for month, name in enumerate(_ENGLISH.split(), 1)}
    return usual if all(name in usual or name.isdigit() for name in names) else _all_names() | usual


@cache
def _all_names() -> dict[str, int]:
    """A name that means two months is none. Java cuts names to three letters, so those count too."""
    whole, cut = defaultdict(set), defaultdict(set)
    for language in _LANGUAGES.split():
        for context in Locale(language).months.values():
            for width in ("abbreviated", "wide"):
                for month, name in context[width].items():
                    whole[name.lower().rstrip(".")].add(month)
                    cut[name.lower()[:3]].add(month)
    names = cut | whole | {"mrz": {3}}
    return {name: min(months) for name, months in names.items() if len(months) == 1}


@cache
def halves_of_day() -> dict[str, str]:
    """From each word to "am" or "pm": those in other scripts, and Java's German ones."""
    periods = (Locale(each).day_periods["format"]["abbreviated"] for each in _LANGUAGES.split())
    words = {each[half].lower(): half for each in periods for half in ("am", "pm") if half in each}
    return {"vorm.": "am", "nachm.": "pm"} | {
        word: half for word, half in words.items() if not any(map(str.isascii, filter(str.isalpha, word)))
    }
