"""A page that is not replaced says so itself."""

import errno
from datetime import UTC, datetime
from pathlib import Path

import pytest

from srgm_engine.errors import SrgmError
from srgm_engine.report.expiry import due_by
from srgm_flows.settings import load_for_run
from tests.support.site import HEADLINE_ONLY, after_week, release_rows
from tests.support.trackers import settings_of


@pytest.mark.parametrize(
    ("cron", "due"), [("0 2 * * *", "2024-03-09 04:30"), ("0 2 * * 1-5", "2024-03-11 04:00")]
)
def test_a_page_is_due_when_the_next_scheduled_run_must_be_over(cron, due):
    friday = datetime(2024, 3, 8, 2, 30)
    assert due_by(friday, settings_of(schedule={"cron": cron})) == datetime.fromisoformat(due).replace(
        tzinfo=UTC
    )


@pytest.fixture
def pages(site):
    site.configure(f'{HEADLINE_ONLY}[report]\nfolder = "report"')
    site.load(release_rows([9, 7, 5]))
    site.run(after_week(3))
    return lambda: {"out of date" in path.read_text("utf-8") for path in site.folder.glob("report/*.html")}


@pytest.mark.slow
def test_on_a_full_disk_the_old_pages_are_marked_without_growing(site, pages, monkeypatch):
    def no_space(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def sizes():
        return {path: path.stat().st_size for path in site.folder.glob("report/*")}

    before = sizes()
    assert pages() == {False}
    with monkeypatch.context() as full_disk:
        full_disk.setattr(Path, "write_bytes", no_space)
        assert "No space left" in site.run(after_week(3)).problems[0]
    assert (pages(), sizes()) == ({True}, before)
    site.run(after_week(3))
    assert pages() == {False}


@pytest.mark.slow
def test_they_are_marked_too_when_the_warehouse_is_out_of_reach(site, pages):
    site.config.write_text(site.config.read_text().replace("warehouse.db", "gone/warehouse.db"))
    with pytest.raises(SrgmError):
        site.run(after_week(3))
    assert pages() == {True}


@pytest.mark.slow
def test_they_are_marked_when_a_scheduled_run_cannot_load_its_configuration(site, pages, srgm):
    load_for_run(site.config, is_scheduled=True)
    site.config.write_text(site.config.read_text().replace("retry_delay", "retry_dely"))
    srgm("run", "--direct", "--scheduled", status=2)
    assert pages() == {True}
