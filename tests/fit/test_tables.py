from datetime import date

import pandas as pd
import pytest
import sqlalchemy as sa

from srgm_engine.config.operations import WarehouseSettings
from srgm_engine.publish.declared import TABLES
from srgm_engine.publish.rows import insert
from srgm_engine.publish.warehouse import Warehouse
from tests.support.fitting import monday, one, rows, tables_for, wood
from tests.support.site import after_week, falling, release_rows


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
@pytest.mark.slow
def test_the_tables_fill_the_warehouse_and_the_view_compares_the_newest_fits(database, tmp_path, request):
    url = f"sqlite:///{tmp_path}/w.db" if database == "sqlite" else request.getfixturevalue("new_postgres")()
    tables = tables_for(wood("R1", expected_defects=140, planned_end=monday(24)), wood("R3"))
    with Warehouse(WarehouseSettings(url=url), "run", date(2025, 1, 1)) as warehouse:
        warehouse.open()
        with warehouse.transaction() as connection:
            for name, frame in tables.items():
                assert len(frame) and {*frame.columns, "run_id"} == set(TABLES[name].c.keys())
                insert(connection, TABLES[name], frame.assign(run_id=warehouse.run_id))
            view = pd.read_sql(sa.text("SELECT * FROM model_comparison"), connection)

    assert set(zip(view.release_id, view.week, strict=True)) == {("R1", 20), ("R3", 12)}
    assert len(rows(view, release_id="R1")) == len(rows(tables["predictions"], release_id="R1", week=20))
    headline = one(view, release_id="R1", is_headline=True)
    assert (headline.total_defects, headline.state) == (pytest.approx(133.8, abs=0.06), "stable")
    rivals = rows(view, release_id="R1", method="ls", time_basis="execution", series="defects")
    assert headline.aic_above_best == pytest.approx(headline.aic - rivals.aic.min())


@pytest.mark.slow
@pytest.mark.parametrize("model", ["power_law", "jelinski_moranda", "covariate"])
def test_a_model_on_request_can_be_the_headline(site, model):
    site.configure(f'[fit]\nmodel = "{model}"\ncompare_models = ["geometric"]\n[report]\nfolder = "report"')
    site.load(release_rows(falling(80, 0.2, 12), hours=[90, 110, 100] * 4))
    site.run(after_week(12))
    fits = site.query("SELECT model, total_defects IS NULL, mtbf * failure_intensity FROM model_comparison")
    one = pytest.approx(1)
    assert sorted(fits) == sorted([(model, model == "power_law", one), ("geometric", True, one)])
    assert "failures never end" in "".join(x.read_text() for x in (site.folder / "report").rglob("*.html"))
