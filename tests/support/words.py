"""Picks the facts out of a message, so that a test of them survives its rewording."""

import re


def figures(text):
    """The numbers in the text, in order. Dates are left out."""
    undated = re.sub(r"\d{4}-\d\d-\d\d", "", text)
    return [float(each.replace(",", "")) for each in re.findall(r"\b\d+(?:,\d{3})*(?:\.\d+)?", undated)]


def has_figures(text, *wanted):
    """Whether these numbers follow one another in the text, with only words between them."""
    found = figures(text)
    return any(tuple(found[first : first + len(wanted)]) == wanted for first in range(len(found)))
