"""The configuration for a project on a tracker's service, from the address of one of its pages."""

import re
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from srgm_engine.check.first_config import answers_under, issue_type_lines, word_lines
from srgm_engine.check.proposal import Proposal, comment, propose_with_ship_days
from srgm_engine.config.known_trackers import known_tracker
from srgm_engine.config.loading import set_from_environment, setting_variables, validated
from srgm_engine.config.pasting import UNDECIDED, toml
from srgm_engine.config.settings import Settings
from srgm_engine.config.urls import web_address
from srgm_engine.config.web_services import WEB_SERVICES
from srgm_engine.errors import InputError, SrgmError
from srgm_engine.extract.columns import REPORTS
from srgm_engine.extract.issue_types import NoBugsError
from srgm_engine.extract.rows import Reading, Rows
from srgm_engine.extract.sources import read_sources, web_source
from srgm_engine.extract.web.azure_devops.source import FOR_BASIC
from srgm_engine.extract.web.client import Refusal
from srgm_engine.guess.stage import about_values
from srgm_engine.runtime.deadline import Deadline

# What the environment may add while there is no configuration yet.
_OF_THE_LOGIN = tuple(f"SRGM_TRACKER__{key}" for key in ("TOKEN", "USER", "CA_FILE", "TIMEOUT_SECONDS"))
_PRIORITIES = [
    'columns.severity = "Priority"',
    "",
    "[classify.severities]",
    "# Priority 1 is critical, 2 major, 3 minor, and 4 has no impact.",
    *(f"{priority} = {4 - priority}" for priority in range(1, 5)),
]


class Place(NamedTuple):
    preset: str
    api: str
    project: str


def places_of(address: str, preset: str | None) -> list[Place]:
    """Where the project may be. On a company's own server, the address alone may not tell."""
    if preset and preset not in WEB_SERVICES:
        raise InputError(f"--preset must be one of {', '.join(WEB_SERVICES)}.")
    try:
        url = urlsplit(web_address(address))
    except ValueError as error:
        raise InputError(f"The project's address cannot be used: {error}.") from None
    # The address of a clone may hold a login.
    origin, path = f"{url.scheme}://{url.netloc.rpartition('@')[2].lower()}", url.path.rstrip("/")
    # The host says more than the path, where a project may be called anything.
    shown = (
        [x for x, own in WEB_SERVICES.items() if re.search(own.sign, y)] for y in (origin, origin + path)
    )
    presets = [preset] if preset else next(filter(None, shown), list(WEB_SERVICES))
    places = [Place(x, *location) for x in presets for location in WEB_SERVICES[x].locate(origin, path)]
    if not places:
        raise InputError(
            f"{origin}{path} names no project. Copy the address of its list of issues, such as "
            "https://example.atlassian.net/browse/SHOP, https://github.com/acme/shop, "
            "https://gitlab.com/acme/shop or https://dev.azure.com/acme/Shop."
        )
    return places


def describe_service(
    address: str, preset: str | None, user: str | None, config: Path
) -> tuple[str, Proposal]:
    """The sections `[tracker]` and `[classify]`. With a token, it reads the project to fill them in."""
    places, login = places_of(address, preset), _login(user)
    place = places[0] if len(places) == 1 else _where_it_answers(places, login, config)
    if place.preset == "jira" and ".atlassian.net" in place.api:
        login.setdefault("user", UNDECIDED)
    head = [
        f"# Written for {place.project} on {known_tracker(place.preset).name}. "
        "Its token comes from SRGM_TRACKER__TOKEN.",
        f"# Replace each {toml(UNDECIDED)}; nothing runs until you have.",
        "[tracker]",
        f"preset = {toml(place.preset)}",
        f"api = {toml(place.api)}",
        f"projects = {toml([place.project])}",
    ]
    if place.preset == "jira" and "user" in login:
        head.append(f"user = {toml(login['user'])}  # the mail address of the token's account")
    if "token" not in login or login.get("user") == UNDECIDED:
        return "\n".join([*head, _without_reading(place)]), Proposal(has_fix_versions=True, is_unread=True)

    # By date nothing is refused for want of a version, and all that tells ship days is read.
    settings = _settings(place, login | {"assign_by": "date"}, config)
    try:
        read = read_sources(settings.tracker, "UTC", _reading(settings))
    except NoBugsError as error:
        unknown = ["", f"[{REPORTS.section}]", *comment(str(error)), f"bug_types = {toml(UNDECIDED)}"]
        unknown += _PRIORITIES if FOR_BASIC in str(error) else []
        return "\n".join([*head, _without_reading(place), *unknown]), Proposal(has_fix_versions=True)
    rows, proposal = read[REPORTS], propose_with_ship_days(read, settings)
    as_proposed = _settings(place, login | {"assign_by": "date" if proposal.tracker else "version"}, config)
    questions = list(about_values(read, as_proposed))
    lines = [
        *head,
        *proposal.tracker,
        *answers_under("tracker", questions),
        "",
        f"[{REPORTS.section}]",
        *(_labels_of_bugs(rows) if rows.has_labels else issue_type_lines(rows)),
        *answers_under(REPORTS.section, questions),
        "",
        f"[{REPORTS.section}.columns]",
        "# These are read unless you name others. `srgm check` lists what else the bugs have.",
        *(f"# {role} = {toml(name)}" for role, name in rows.headings.items()),
        f"# title = {toml('summary' if place.preset == 'jira' else 'title')}  # stores and shows titles",
        "",
        *word_lines(rows, questions),
    ]
    return "\n".join(lines), proposal


def _without_reading(place: Place) -> str:
    """Only Jira's bugs commonly name the version that they were found in."""
    return (
        "# " * (place.preset == "jira") + 'assign_by = "date"  # for bugs that name no version, or an old one'
    )


def _labels_of_bugs(rows: Rows) -> Iterator[str]:
    """Most other labels are topics. A fixed list would shut out a bug's label that comes later."""
    if labels := [each.word for each in rows.issue_types if each.is_bug]:
        yield from comment(f"These labels count as bugs. To choose others, set bug_types = {toml(labels)}")


def _login(user: str | None) -> dict[str, Any]:
    values: dict[str, Any] = {"tracker": {}}
    for name, value in setting_variables().items():
        if name.upper() in _OF_THE_LOGIN:
            set_from_environment(values, name, value)
    return dict(values["tracker"]) | ({"user": user} if user else {})


def _settings(place: Place, more: dict[str, Any], config: Path) -> Settings:
    tracker = {"preset": place.preset, "api": place.api, "projects": [place.project], **more}
    return validated({"tracker": tracker}, config, "The project's address or login")


def _reading(settings: Settings) -> Reading:
    # The copy spares `srgm check` and the first run a second whole read.
    return Reading(settings.run, Deadline(settings.run.deadline_minutes), keeps_copy=True)


def _where_it_answers(places: list[Place], login: dict[str, Any], config: Path) -> Place:
    """All of the places are on the host that the user named, so the token goes to no other."""
    failure = None
    for place in places if "token" in login else ():
        with suppress(InputError):
            settings = _settings(place, login, config)
            settings = settings.model_copy(update={"run": settings.run.model_copy(update={"retries": 0})})
            with closing(web_source(settings.tracker, _reading(settings))) as source:
                try:
                    if source.find_project(place.project):
                        return place
                except (Refusal, KeyError, TypeError, ValueError):
                    continue
                except SrgmError as error:
                    failure = failure or error
    if failure:
        raise failure
    presets = list(dict.fromkeys(each.preset for each in places))
    if "token" in login:
        names = " or ".join(known_tracker(each).name for each in presets)
        raise InputError(f"No project of {names} is at that address, or the token may not see it.")
    if len(presets) > 1:
        raise InputError(
            "That address could be on several services. Set SRGM_TRACKER__TOKEN, so that the server can be "
            f"asked, or add --preset with one of {', '.join(presets)}."
        )
    return places[0]
