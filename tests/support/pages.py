"""Reads the report's pages, and makes releases that strain them."""

import re
from html.parser import HTMLParser

from srgm_engine.demo.rows import demo_rows
from srgm_engine.report.pages import page_name
from tests.support.site import after_week, release_rows

DEMO_DAY = after_week(100)
# Levels off near 100, and is stable by week 12.
SETTLING = [20, 16, 13, 10, 8, 7, 5, 4, 3, 3, 2, 2]
HOSTILE_NAMES = [
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(1)>',
    "[red]",
    "../x",
    "$a$",
    "$\\frac{$",
    "=1+1",
    "it's {{ 7 * 7 }}",
    "two\r\nBcc: lines@example.org",
    "=?utf-8?q?a=0D=0Ab?=",
    "リリース４．２",  # noqa: RUF001
    "\N{RIGHT-TO-LEFT OVERRIDE}1.0",
    "W" * 250,
    "index",
    "INDEX",
]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self._words = [], [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]
        self._break_at(tag)

    def handle_endtag(self, tag):
        self._break_at(tag)

    def handle_data(self, data):
        if self.tags[-1:] != ["style"]:
            self._words.append(data)

    def _break_at(self, tag):
        if tag not in ("bdi", "span", "strong", "em", "code", "a"):
            self._words.append(" ")

    @property
    def text(self):
        return " ".join("".join(self._words).split())


def read_page(folder, release_id=None):
    """A release's page, or else the overview."""
    return Page((folder / (page_name(release_id) if release_id else "index.html")).read_text("utf-8"))


def run_demo(site, sections=""):
    site.configure(sections)
    site.load(demo_rows(DEMO_DAY))
    site.run(DEMO_DAY)


def hostile_rows(names=HOSTILE_NAMES):
    """Each release loses stability in week 13, through a component that has the release's name."""
    rows = None
    for name in names:
        rows = release_rows([*SETTLING, 60], release_id=name, rows=rows)
        for report in rows.problem_reports[-60:]:
            report["component"] = name
        rows.problem_reports[-1]["resolution"] = f"odd {name}"
    return rows


def undated_pages(folder):
    """Each page's HTML, without the time of writing and the fingerprint of its body."""
    stamps = r"<footer>.*</footer>|<!-- body \w+ -->"
    return {page.name: re.sub(stamps, "", page.read_text("utf-8")) for page in folder.glob("*.html")}
