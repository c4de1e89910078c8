"""Holds the dashboard's files against the declared tables and views, without Superset."""

import json
import re
from pathlib import Path

import yaml

from srgm_engine.publish.declared import DECLARED

FOLDER = Path(__file__).parents[2] / "deploy" / "superset"


def load(kind):
    return [yaml.safe_load(path.read_text("utf-8")) for path in sorted((FOLDER / kind).glob("*.yaml"))]


def columns_in(expression):
    """The files write SQL's own words in capitals."""
    return set(re.findall(r"\b[a-z]\w*", re.sub(r"'[^']*'", "", expression)))


def names_in(params):
    lists = ("all_columns", "groupby", "metrics", "metrics_b", "column_config")
    return {
        *(name for key in lists for name in params.get(key, ())),
        *(params[key] for key in ("metric", "x_axis") if key in params),
        *(json.loads(order)[0] for order in params.get("order_by_cols", ())),
        *(each["subject"] for key in ("adhoc_filters", "adhoc_filters_b") for each in params.get(key, ())),
        *(each["column"] for each in params.get("conditional_formatting", ())),
    }


def test_the_dashboard_names_only_declared_tables_and_columns():
    offered = {}
    for dataset in load("datasets"):
        table = dataset["table_name"]
        assert table in DECLARED and dataset["schema"] == "srgm" and "sql" not in dataset
        entries = dataset["columns"] + dataset.get("metrics", [])
        for entry in entries:
            assert columns_in(entry.get("expression") or entry["column_name"]) <= set(DECLARED[table].columns)
        offered[dataset["uuid"]] = {entry.get("column_name") or entry["metric_name"] for entry in entries}
    for chart in load("charts"):
        assert set() < names_in(chart["params"]) <= offered[chart["dataset_uuid"]], chart["slice_name"]
    (dashboard,) = load("dashboards")
    for each in dashboard["metadata"]["native_filter_configuration"]:
        (target,) = each["targets"]
        assert {target["column"]["name"], each.get("sortMetric")} - {None} <= offered[target["datasetUuid"]]


def test_a_table_that_renders_html_escapes_each_text_that_it_shows():
    datasets = {dataset["uuid"]: dataset for dataset in load("datasets")}
    for chart in load("charts"):
        if chart["viz_type"] != "table" or not chart["params"].get("allow_render_html", True):
            continue
        dataset = datasets[chart["dataset_uuid"]]
        declared = DECLARED[dataset["table_name"]].columns
        expressions = {each["column_name"]: each.get("expression") for each in dataset["columns"]}
        for shown in chart["params"]["all_columns"]:
            expression = expressions[shown] or shown
            for name in (name for name in columns_in(expression) if declared[name].kind is str):
                assert f"REPLACE(REPLACE({name}, '&', '&amp;'), '<', '&lt;')" in expression, shown
