"""Opens the report and the mail in a real browser."""

import base64
import shutil
from datetime import UTC, datetime, timedelta

import pytest

from srgm_engine.demo.folder import prepare_demo
from srgm_engine.report.pages import page_name
from srgm_engine.report.site import write_report
from tests.support.pages import HOSTILE_NAMES, hostile_rows
from tests.support.site import Site, after_week, release_rows

pytestmark = [pytest.mark.system, pytest.mark.mail_charts]

OFFLINE = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
# What sticks out of the window or of its chart's card, is too small to read, or covers another label.
FLAWS = """() => {
    const flaws = [], box = element => element.getBoundingClientRect();
    if (document.documentElement.scrollWidth > innerWidth) flaws.push("the page scrolls sideways");
    for (const figure of document.querySelectorAll("figure")) {
        const card = box(figure), labels = [...figure.querySelectorAll("text")];
        if (box(figure.querySelector(".plot")).width < 200) flaws.push("a chart is too narrow");
        for (const label of labels) {
            const a = box(label), name = label.textContent;
            if (a.left < card.left || a.right > card.right) flaws.push(`${name} sticks out`);
            if (a.height < 10) flaws.push(`${name} is too small`);
            const covers = b => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
            if (labels.some(other => other !== label && covers(box(other)))) flaws.push(`${name} is covered`);
        }
    }
    return flaws;
}"""


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture(params=[(1280, "screen"), (360, "screen"), (720, "print")], ids=["desktop", "phone", "print"])
def page(browser, request):
    """Fails its test on a dialog, an error, or a request for anything but a page of the report."""
    width, media = request.param
    page, surprises = browser.new_page(viewport={"width": width, "height": 800}, offline=True), []
    page.emulate_media(media=media)
    page.on("dialog", lambda dialog: (surprises.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda message: surprises.append(message.text))
    page.on("request", lambda sent: sent.url.endswith(".html") or surprises.append(sent.url))
    yield page
    page.close()
    assert not surprises


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("demo"))
    site.config.unlink()
    site.run(prepare_demo(site.folder))
    return site


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("hostile"))
    site.load(hostile_rows())
    site.run(after_week(13))
    write_report(site.settings, site.folder / "report")
    return site


@pytest.fixture(scope="module")
def hadoop(tmp_path_factory, outside_data):
    site = Site(tmp_path_factory.mktemp("hadoop"))
    tracker = f"[tracker]\nfile = '{outside_data('hadoop_jira.csv')}'\n"
    site.config.write_text(tracker + '[fit]\ncompare_models = []\nhistory = "headline"\n')
    site.run(after_week(53))
    write_report(site.settings, site.folder / "report")
    return site


def test_a_manager_gets_from_the_overview_to_the_verdict(page, demo):
    page.goto((demo.folder / "report" / "index.html").as_uri())
    page.locator("table a").first.click()
    assert page.inner_text("h1") == "Release Generated Shop 4.0"
    assert page.inner_text(".verdict").split("\n") == ["Held back", "4 critical defects open"]
    assert page.locator("#decision .answers").bounding_box()["y"] < 400
    assert page.locator("#options tbody tr").count() == 4
    assert page.get_by_role("img", name="beside the last releases").count() == 2
    is_printed = page.evaluate("matchMedia('print').matches")
    for folded in (".models", ".numbers"):
        assert page.evaluate(f"document.querySelector('{folded}').checkVisibility()") == is_printed


def test_the_weekly_table_keeps_its_first_column_on_a_phone(browser, demo):
    page = browser.new_page(viewport={"width": 360, "height": 800})
    page.goto((demo.folder / "report" / page_name("R2+R3")).as_uri())
    page.click("#weeks summary")
    page.evaluate("document.querySelector('#weeks .scroll').scrollLeft = 10_000")
    first, last = (
        page.locator(".numbers tbody tr").last.locator("> *").nth(n).bounding_box() for n in (0, -1)
    )
    assert 0 <= first["x"] < last["x"] and last["x"] + last["width"] <= 360
    page.close()


@pytest.mark.parametrize("name", ["demo", "hostile", "hadoop"])
def test_every_page_fits_and_can_be_read(page, name, request):
    paths = list((request.getfixturevalue(name).folder / "report").glob("*.html"))
    assert len(paths) > 5
    for path in paths:
        page.goto(path.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert page.evaluate(FLAWS) == [], path.name


def test_a_hostile_name_is_shown_as_it_is(page, hostile):
    for name in HOSTILE_NAMES[:8]:
        page.goto((hostile.folder / "report" / page_name(name)).as_uri())
        assert page.title() == page.inner_text("h1") == f"Release {name}"


@pytest.mark.parametrize("name", ["demo", "hostile"])
def test_the_mail_fits_and_shows_its_charts(page, name, request):
    (mail,) = request.getfixturevalue(name).outbox()
    html = mail.get_body(("html",)).get_content()
    for part in mail.walk():
        if content_id := part["Content-ID"]:
            picture = base64.b64encode(part.get_content()).decode()
            html = html.replace(f"cid:{content_id.strip('<>')}", f"data:image/png;base64,{picture}")
    page.set_content(html)
    assert page.evaluate(FLAWS) == []
    assert set(page.evaluate("[...document.images].map(image => image.naturalWidth > 0)")) == {True}


@pytest.mark.parametrize(("hours_later", "is_shown"), [(25, False), (27, True)])
def test_a_page_shows_by_itself_that_it_is_out_of_date(browser, site, hours_later, is_shown):
    site.load(release_rows([9, 7, 5]))
    site.run(after_week(3))
    write_report(site.settings, site.folder / "report")
    for path in (site.folder / "report").glob("*.html"):
        page = browser.new_page()
        page.clock.set_fixed_time(datetime.now(UTC) + timedelta(hours=hours_later))
        page.goto(path.as_uri())
        assert page.get_by_text("so do not ship on this one").is_visible() == is_shown
        page.close()
