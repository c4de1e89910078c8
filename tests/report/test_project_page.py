import re

from tests.support.site import HEADLINE_ONLY
from tests.support.trains import TODAY, train


def test_a_project_has_a_page_with_its_releases_on_the_time_line(site):
    rows = train()
    rows.releases[19]["release_id"] = "<b>1.19"
    site.load(rows)
    site.configure(HEADLINE_ONLY + '[report]\nfolder = "report"')
    site.config.write_text(site.config.read_text().replace("[tracker]", '[tracker]\nassign_by = "date"'))
    site.run(TODAY)
    (page,) = (site.folder / "report").glob("project-*.html")
    html, overview = page.read_text(), (site.folder / "report" / "index.html").read_text()
    line = "10 open. The last four weeks brought 28 new defects and 28 fixes."
    assert f'<a href="{page.name}">The whole project</a>: {line}' in overview
    marked = re.findall(r'<line class="event"[^>]*><title>(.*?)</title>', html)
    assert marked[:3] == ["1.21", "1.20", "&lt;b&gt;1.19"]
    assert "<b>" not in html
    for name in re.findall(r'href="(release-[^"]+)"', html):
        assert page.name in (site.folder / "report" / name).read_text()
