from datetime import date

import pandas as pd
import pytest

from srgm_engine.runtime.digest import digest, digests_by_release
from tests.support.site import HEADLINE_ONLY, after_week, release_rows


@pytest.mark.slow
def test_a_change_of_the_criteria_refits(site):
    site.load(release_rows([60, 45, 30, 22, 15, 10, 7, 5, 3, 2]))
    site.configure(HEADLINE_ONLY + "[criteria]\nmax_residual = 500")
    site.run(after_week(10))
    assert site.run(after_week(10)).totals["releases_fitted"] == 0
    assert site.status().ship_verdict == "met"
    site.configure(HEADLINE_ONLY + "[criteria]\nmax_residual = 0")
    assert site.run(after_week(10)).totals["releases_fitted"] == 1
    assert site.status().ship_verdict == "not_met"


def test_an_input_whose_text_hides_a_part_of_it_is_refused():
    with pytest.raises(TypeError, match="DataFrame"):
        digest(pd.DataFrame({"defects": range(1000)}))


def test_a_release_keeps_the_fingerprint_that_earlier_versions_stored():
    rows = pd.DataFrame(
        {
            "report_id": pd.array(["1", "2", "3"], dtype="str"),
            "component": pd.array(["None", None, "ui"], dtype="str"),
            "day": [date(2025, 1, 6), None, date(2025, 1, 6)],
            "unknown": None,
        }
    )
    stored = digest(pd.util.hash_pandas_object(rows, index=False).to_numpy())
    assert digests_by_release(rows.assign(release_id="1.0")) == {"1.0": stored}
