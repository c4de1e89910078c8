"""Runs commands, and follows their advice as a user would."""

import re
import shlex
import tomllib
from datetime import date

from srgm_engine.config.pasting import toml
from srgm_engine.pipeline.steps import look_at

DAY = "2025-04-21"


def fit(srgm, *arguments):
    [row], notes = srgm("fit", *arguments, "--format", "json")
    return (row["defects_found"], round(row["total_defects"], 1)), notes


def advice(message):
    """The first options that a refusal offers."""
    return shlex.split(re.search(r'(?:--[\w-]+ "[^"]*" ?)+', message)[0])


def configure(site, section, **values):
    """Sets keys as a user would, wherever the section is written."""

    def lines(table, path):
        yield f"[{'.'.join(path)}]" if path else ""
        yield from (f"{toml(key)} = {toml(x)}" for key, x in table.items() if not isinstance(x, dict))
        for key, x in table.items():
            yield from lines(x, (*path, key)) if isinstance(x, dict) else ()

    config = table = tomllib.loads(site.config.read_text("utf-8"))
    for name in section.split("."):
        table = table.setdefault(name, {})
    table.update(values)
    site.config.write_text("\n".join(lines(config, ())), "utf-8")


def paste_columns(site, message):
    [(source, own)] = tomllib.loads(re.search(r"\[tracker\.\w+\.columns\]\n(.+\n)+", message)[0])[
        "tracker"
    ].items()
    configure(site, f"tracker.{source}", **own)


def run(site, srgm, day=DAY):
    """Defects, pending reports and smoke that count, the rows that are no bug, and the hours."""
    srgm("run", "--direct", "--as-of", day)
    sums = site.query("SELECT sum(defects), sum(pending), sum(smoke), sum(hours) FROM weekly_metrics")[0]
    return (*sums[:3], *site.column("SELECT count(*) FROM data_issues WHERE problem = 'not_a_bug'"), sums[3])


def read(site, day=DAY):
    """What `run` gives, from the stages up to the weeks: nothing is fitted or published."""
    night = look_at(site.settings, date.fromisoformat(day), ())
    *counts, hours = night.grouped.weekly_metrics[["defects", "pending", "smoke", "hours"]].sum()
    return (*counts, (night.tracker.issues.problem == "not_a_bug").sum(), hours)
