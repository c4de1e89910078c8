import re
from pathlib import Path

import pytest

from srgm_engine.config.loading import all_keys
from srgm_engine.config.settings import Settings
from srgm_engine.wording.criteria import SHIP_REASONS

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        file = page.parent / target if target else page
        assert file.exists(), target
        assert not anchor or anchor in anchors(file), f"{target}#{anchor}"


def manual():
    return {page.name: page.read_text() for page in ROOT.glob("docs/*.md")}


def keys_in(text):
    """The dotted names that start a piece of code font, and the keys and tables of TOML examples."""
    prose = re.sub(r"(?s)```.*?```", "", text)
    spans = (re.fullmatch(r"\[?([\w.]+)\]?( = .*)?", span) for span in re.findall(r"`([^`]+)`", prose))
    names = {span[1] for span in spans if span}
    for example in re.findall(r"(?s)```toml\n(.*?)```", text):
        names.update(re.findall(r"(?m)^\[([\w.]+)\]", example))
        names.update(re.findall(r"(?m)(?:^(?:# )?|[{,] )([\w.]+) = ", example))
    return names


def is_documented(path, pages):
    section, *key = (name for name in path if name != "*")
    introduction, *parts = re.split(r"(?m)^(?=## )", pages["configuration.md"])
    own = next((part for part in parts if re.match(rf"## .*`\[{section}[].]", part)), None)
    if own is None:
        link = re.search(rf"`\[{section}\]`\]\(([\w.]+)", introduction)
        text = pages[link[1]] if link else ""
    else:
        text = own
    if not key:
        return bool(text)
    if own and own.splitlines()[0].count("`[") > 1:
        # Under a shared heading, only the full name tells whose key it is.
        return ".".join([section, *key]) in keys_in(own)
    if section == "releases" and key[0] == "criteria" and key[1:]:
        return "`[criteria]`" in text and is_documented(key, pages)
    if section == "releases":
        for other in ("fit", "grouping", "alerts"):
            is_lent = other != "alerts" or key[1:]
            if is_lent and (other, key[0]) in all_keys(Settings, ()):
                return f"`[{other}]`" in text and is_documented((other, *key), pages)
    if own and key[1:]:
        # The keys within a key are on the page that its row links to.
        row = re.search(rf"(?m)^\|.*`{key[0]}`.*\]\(([\w.]+)", text)
        row = row or re.search(rf"(?m)^\| `{key[0]}` \| `(\w+)` \|", text)
        if row and row[1] not in pages:
            # Its default is another key, whose form it has.
            return is_documented((section, row[1], *key[1:]), pages)
        text = pages[row[1]] if row else text
    return any(key[-1] in name.split(".") for name in keys_in(text))


def undocumented(pages):
    return {".".join(path) for path in all_keys(Settings, ()) if not is_documented(path, pages)}


def test_every_configuration_key_is_documented():
    """As a key, under its section in configuration.md, or on the page to which that refers for it."""
    assert sorted(undocumented(manual())) == []


@pytest.mark.parametrize(
    ("page", "words", "key"),
    [
        ("configuration.md", "| `timeout_seconds` | 300 |", "warehouse.timeout_seconds"),
        ("configuration.md", "`schedule.timezone`", "schedule.timezone"),
        ("configuration.md", "`window`", "stability.window"),
        ("configuration.md", "`similar_to`", "releases.*.similar_to"),
        ("forecast.md", "`confidence`", "criteria.confidence"),
        ("alerts.md", "token_url =", "alerts.oauth2.token_url"),
    ],
)
def test_a_key_that_is_left_only_as_a_word_is_missed(page, words, key):
    pages = manual()
    assert is_documented(key.split("."), pages)
    pages[page] = pages[page].replace(words, re.sub("[`=]", "", words))
    assert not is_documented(key.split("."), pages)


def test_the_api_example_runs():
    names = {}
    exec(re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)[0], names)
    assert names["total"] == pytest.approx(85.55, abs=0.01)


def test_every_reason_for_a_verdict_is_documented():
    assert (
        SHIP_REASONS.keys() - set(re.findall(r"`(\w+)`", (ROOT / "docs/readiness.md").read_text())) == set()
    )
