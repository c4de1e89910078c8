"""Questions about versions: two spellings of one, a word for none, and a list that fits no report."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from srgm_engine.assign.version_numbers import VersionNumber
from srgm_engine.config.classify import word_key
from srgm_engine.config.pasting import toml
from srgm_engine.config.tracker import TrackerSettings, VersionPattern
from srgm_engine.extract.columns import RELEASES, REPORTS, SourceTable
from srgm_engine.extract.naming import grouped_version, is_no_version
from srgm_engine.extract.rows import Rows
from srgm_engine.files.origin import listed, quoted
from srgm_engine.guess.question import Question
from srgm_engine.guess.ranking import Choice

_NO_VERSION = re.compile(
    r"(?i)\W*(?:un(?:known|specified|defined|assigned|scheduled|planned|set|sure|versioned)(?: \w+)?|none|"
    r"empty|blank|tb[acd]|n\W?a|other|backlog|(?:not|no|without|missing|don't|do not) \D+|"
    r"unbekannt|keine?(?: \D+)?|inconnue?|aucune?|desconocid[ao]|sin \D+|неизвестн\w+|не указан\w*|不明|未知|"
    r"未定)?\W*"
)
# As in "4.1 (425)", "4.1 build 425" and "Shop\Release 4.1\Sprint 17".
_STEP_OF_A_VERSION = r"(?i)(.*?\d\.[\d.]*\d)(?: ?\(\d+\)|\W*build\W*\d+|\\.+)"
_PREFIX = re.compile(r"(?i)^(?:version|ver|release|rel|v|r)\W*(?=\d)")


def about_spellings(read: Mapping[SourceTable, Rows], tracker: TrackerSettings) -> Iterator[Question]:
    """One question with all the patterns, as TOML allows the key only once."""
    reports = read[REPORTS]
    if not reports.files or "release_id" not in reports.frame:
        return
    releases = _releases(reports, tracker.version_patterns)
    placeholders = sorted(name for name in releases if _NO_VERSION.fullmatch(name))
    if len(placeholders) == len(releases):
        placeholders = []
    spellings = defaultdict(list)
    # The id in a list of releases comes first, and then the reports' commonest.
    sources = sorted(
        read.values(), key=lambda rows: ("releases", "reports", "test_hours").index(rows.table.setting)
    )
    for name in dict.fromkeys(x for rows in sources for x in _releases(rows, tracker.version_patterns)):
        if name not in placeholders:
            spellings[_identity(name)].append(name)
    alike = [
        names for names in spellings.values() if len(names) > 1 and _share_a_project(names, reports, tracker)
    ]
    steps = [name for name in releases if re.fullmatch(_STEP_OF_A_VERSION, name)]
    if len({re.sub(_STEP_OF_A_VERSION, r"\1", name) for name in steps}) == len(steps):
        steps = []
    if not (alike or placeholders or steps):
        return
    sentences = [f"{listed(names)} seem to be one version." for names in alike[:5]]
    patterns = [_pattern(_as_written(names, sources, tracker), names[0]) for names in alike]
    if placeholders:
        sentences.append(f"{listed(placeholders)} would be a release, but seems to mean no version.")
        patterns.append(_pattern(placeholders, ""))
    if steps:
        sentences.append(f"{listed(steps, 3)} seem to be builds or sprints, and would each be a release.")
        patterns.append(f"'{_STEP_OF_A_VERSION}'")
    own = [f"{{ match = {toml(x.match)}, release = {toml(x.release)} }}" for x in tracker.version_patterns]
    # 6.0 and 6.0.0 share their open defects, unless a list shuts one out. By date, a version decides little.
    is_plain_slip = bool(placeholders or (alike and RELEASES in read)) or any(
        len(set(map(_digits, names))) < len(names) for names in alike
    )
    yield Question(
        REPORTS,
        "doubtful_version",
        ", ".join(
            sorted([*placeholders, *["builds"] * bool(steps), *(name for names in alike for name in names)])
        ),
        f"{reports.origins['release_id'].column}: {' '.join(sentences)}",
        "tracker",
        ["version_patterns = [", *(f"    {each}," for each in (*patterns, *own)), "]"],
        stops_first_run=is_plain_slip and not tracker.is_by_date,
    )


def about_unmatched(rows: Rows, reports: Rows, tracker: TrackerSettings) -> Iterator[Question]:
    """For a file of releases or hours whose versions are not those of the reports."""
    if tracker.is_by_date or not rows.files or "release_id" not in rows.files[0].found:
        return
    file, named = rows.files[0], set(_releases(reports, tracker.version_patterns))
    if not named or not len(file.table):
        return

    def overlap(position: int) -> int:
        return len(_matching(file.table.column(position).dropna().unique(), named, tracker))

    own, headers = file.found["release_id"][0], file.table.headers
    if overlap(own):
        return
    best = max(range(len(headers)), key=lambda position: (overlap(position), position == own))
    text = (
        f"{rows.origins['release_id'].column} has "
        f"{listed(list(rows.frame['release_id'].dropna().unique()[:4]))}, but the reports name none of "
        f"those. They have {listed(sorted(named)[:4])}."
    )
    if overlap(best):
        line = Choice("release_id", [headers[best]], headers[best]).line(file)
        text += f" The column {quoted(headers[best])} has such versions."
        yield Question(
            rows.table, "doubtful_column", "release_id", text, f"{rows.table.section}.columns", [line]
        )
    else:
        text += " Write them alike, or join them with version_patterns under [tracker]."
        # A list of versions of the same form may just be ahead of the reports.
        forms = [
            {re.sub(r"\d+", "9", x) for x in own}
            for own in (named, _releases(rows, tracker.version_patterns))
        ]
        is_vouched_for = "release_id" in rows.settings.columns or not forms[0].isdisjoint(forms[1])
        yield Question(rows.table, "doubtful_version", "release_id", text, stops_first_run=not is_vouched_for)


def _releases(rows: Rows, patterns: Sequence[VersionPattern]) -> list[str]:
    """The names of the releases: the commonest first, and then the shortest."""
    counts: Counter[str] = Counter()
    for version, count in rows.text("release_id")[rows.kept].value_counts().sort_index().items():
        if not is_no_version(str(version), patterns):
            counts[grouped_version(str(version), patterns)] += count
    # Where a spreadsheet dropped a last zero, the reader itself restores it.
    numbers = set(rows.text("release_id")[rows.numeric_version]) if rows.table is not REPORTS else set()
    return sorted(counts.keys() - numbers, key=lambda name: (-counts[name], len(name), name))


def _identity(version: str) -> object:
    bare = _PREFIX.sub("", re.sub(r"(?<=\d),(?=\d)", ".", version))
    number = VersionNumber.of(bare)
    # 1.01 is not 1.1.
    is_padded = re.search(r"\.0\d", bare)
    return (word_key(number.name), _digits(bare) if is_padded else number.numbers, word_key(number.rest))


def _digits(version: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+", version))


def _share_a_project(names: Collection[str], reports: Rows, tracker: TrackerSettings) -> bool:
    """Each project may well have its own way of writing versions."""
    if "project" not in reports.frame:
        return True
    pairs = reports.frame.loc[reports.kept, ["project", "release_id"]].drop_duplicates().dropna()
    grouped = pairs.assign(
        release_id=[grouped_version(x, tracker.version_patterns) for x in pairs["release_id"]]
    )
    own = grouped[grouped["release_id"].isin(list(names))].drop_duplicates()
    return bool(own["project"].duplicated().any() or own["release_id"].nunique() < len(names))


def _as_written(names: Collection[str], sources: Sequence[Rows], tracker: TrackerSettings) -> list[str]:
    """The versions that the present patterns turn into these names, which a new pattern must catch first."""
    versions = {version for rows in sources for version in rows.text("release_id").dropna().unique()}
    return sorted(each for each in versions if grouped_version(each, tracker.version_patterns) in names)


def _pattern(versions: Sequence[str], release: str) -> str:
    match = "|".join(re.escape(version).replace("\\ ", " ") for version in versions)
    literal = f"'{match}'" if match.isprintable() and "'" not in match else toml(match)
    escaped = release.replace("\\", "\\\\")
    return f"{{ match = {literal}, release = {toml(escaped)} }}"


def _matching(versions: Collection[str], named: Collection[str], tracker: TrackerSettings) -> set[object]:
    """Either side may have a project before the version, and a spreadsheet may have dropped a last zero."""

    def forms(version: str) -> set[object]:
        names = {grouped_version(each, tracker.version_patterns) for each in (version, version.split()[-1])}
        return {_identity(re.sub(r"^(\d+\.\d)0$", r"\1", name)) for name in names}

    return {x for each in versions for x in forms(each)} & {x for each in named for x in forms(each)}
