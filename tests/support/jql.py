"""Enough of JQL to judge an issue by it, and to refuse what is not JQL."""

import re

_TOKEN = re.compile(r"""\s*("(?:\\.|[^"\\])*"|[(),]|[<>!]?=|>|[\w\[\]-]+)""")
_RESERVED = {"and", "or", "in", "not", "is", "order", "by", "empty"}


class BadJql(Exception):
    pass


def parse(jql, values_of):
    """A test of an issue, and whether the order is descending. `values_of(field)` reads an issue's values."""
    if _TOKEN.sub("", jql).strip():
        raise BadJql(f"Error in the JQL Query: {jql}")
    tokens = _TOKEN.findall(jql)

    def take(word):
        return bool(tokens) and tokens[0].lower() == word and tokens.pop(0)

    def value():
        if not tokens or tokens[0].lower() in _RESERVED or tokens[0] in "(),":
            raise BadJql("Error in the JQL Query: expecting a value.")
        token = tokens.pop(0)
        return (re.sub(r"\\(.)", r"\1", token[1:-1]) if token[0] == '"' else token).lower()

    def joined(word, part, combine):
        parts = [part()]
        while take(word):
            parts.append(part())
        return lambda issue: combine(each(issue) for each in parts)

    def either():
        return joined("or", lambda: joined("and", clause, all), any)

    def clause():
        if take("("):
            inner = either()
            take(")")
            return inner
        read = values_of(value())
        if take("is") and take("not") and take("empty"):
            return lambda issue: bool(read(issue))
        if take(">="):
            least = value()
            return lambda issue: read(issue)[0] >= least
        if take(">"):
            last = int(value())
            return lambda issue: int(read(issue)[0]) > last
        if take("!="):
            other = value()
            return lambda issue: other not in read(issue)
        wanted = {value()} if take("=") else set()
        if not wanted and take("in") and take("("):
            wanted.add(value())
            while take(","):
                wanted.add(value())
            take(")")
        if not wanted:
            raise BadJql("Error in the JQL Query: expecting an operator.")
        return lambda issue: not wanted.isdisjoint(read(issue))

    test = either()
    if tokens and not (take("order") and take("by")):
        raise BadJql(f"Error in the JQL Query: unexpected {tokens[0]}.")
    return test, "DESC" in tokens
