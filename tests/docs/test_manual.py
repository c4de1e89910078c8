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


def test_every_configuration_key_is_documented():
    words = set(re.findall(r"\w+", " ".join(page.read_text() for page in PAGES)))
    assert {path[-1] for path in all_keys(Settings, ())} - words == set()


def test_the_api_example_runs():
    names = {}
    exec(re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)[0], names)
    assert names["total"] == pytest.approx(85.55, abs=0.01)


def test_every_reason_for_a_verdict_is_documented():
    assert (
        SHIP_REASONS.keys() - set(re.findall(r"`(\w+)`", (ROOT / "docs/readiness.md").read_text())) == set()
    )
