import pytest

from srgm_engine.demo.rows import TrackerRows
from srgm_engine.publish import schema, warehouse
from tests.support.site import MONDAY, Site


def first_run(folder):
    site = Site(folder)
    site.load(TrackerRows())
    site.run(MONDAY)
    return site.query("SELECT name, sql FROM sqlite_master ORDER BY name"), site.current_rows()


@pytest.mark.slow
def test_a_copied_warehouse_is_like_a_migrated_one(tmp_path, monkeypatch):
    assert warehouse.upgrade is not schema.upgrade
    copied = first_run(tmp_path / "copied")
    monkeypatch.setattr(warehouse, "upgrade", schema.upgrade)
    assert copied == first_run(tmp_path / "migrated")
