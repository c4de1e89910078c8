"""`srgm init`."""

import logging
import os
import re
import tomllib
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from srgm_engine.cli.options import ConfigOption
from srgm_engine.config import DEFAULT_CONFIG
from srgm_engine.config.pasting import undecided_keys
from srgm_engine.config.web_services import WEB_SERVICES
from srgm_engine.errors import InputError

if TYPE_CHECKING:
    from srgm_engine.check.proposal import Proposal

# The template's own examples of what is written for an export.
_EXAMPLES = re.compile(r"^\[tracker\]\n.*?\n\n|^# Your tracker's own words.*?\n\n", re.DOTALL | re.MULTILINE)
_SERVICES = ", ".join(WEB_SERVICES) + "."
_THE_GATE = re.compile(r"^# max_open_critical = .*$", re.MULTILINE)


def init(
    source: Annotated[
        str | None,
        typer.Argument(
            metavar="[FILE|URL]",
            help="An export of reports, or the address of a project on Jira, GitHub, GitLab or Azure DevOps.",
            show_default=False,
        ),
    ] = None,
    config: ConfigOption = DEFAULT_CONFIG,
    releases: Annotated[
        Path | None,
        typer.Option(
            metavar="LIST", help="A file of ship days, with the columns release, qa_end and planned_end."
        ),
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet of FILE to read, if several fit.")] = None,
    encoding: Annotated[
        str | None, typer.Option(help="FILE's, if not UTF-8, UTF-16 or Windows-1252.")
    ] = None,
    preset: Annotated[
        str | None, typer.Option(help="The service at URL, if its address does not tell: " + _SERVICES)
    ] = None,
    user: Annotated[
        str | None, typer.Option(help="On Jira Cloud, the mail address of the token's account.")
    ] = None,
    deploy: Annotated[
        bool,
        typer.Option(
            "--deploy", help="Instead, write the files for systemd, Docker, Prefect and Superset to deploy/."
        ),
    ] = False,
) -> None:
    """Write a commented configuration file. Never overwrites one."""
    if deploy:
        return _write_deployment_files(files("srgm_deploy"), Path("deploy"))
    text = files("srgm_engine.config").joinpath("template.toml").read_text(encoding="utf-8")
    is_url = bool(re.match(r"(?i)https?://", source or ""))
    if releases and (is_url or not source):
        raise InputError("--releases goes with an export: `srgm init bugs.csv --releases releases.csv`.")
    next_step = "Name your tracker in it, then try it"
    if source:
        # Reading a tracker can take long, so this is not left to the end.
        if config.exists():
            raise _exists(config)
        top, hours, rest = _EXAMPLES.split(text)
        if is_url:
            from srgm_engine.check.service_config import describe_service

            described, proposal = describe_service(source, preset, user, config)
        else:
            described, proposal = _describe_file(Path(source), releases, config, sheet, encoding)
        if proposal.criteria:
            rest = _THE_GATE.sub(lambda _: "\n".join(proposal.criteria), rest)
        if proposal.has_fix_versions:
            rest = rest.replace("# max_open_must_fix = 0 ", "max_open_must_fix = 0   ")
        text = f"{top}{described.strip()}\n\n{hours}{rest}"
        text += "\n".join(["", *proposal.releases, ""]) if proposal.releases else ""
        undecided = len(list(undecided_keys(tomllib.loads(text))))
        next_step = (
            f'Replace each "?" in it ({undecided}), then try it' if undecided else "Read it, then try it"
        )
        if proposal.is_unread:
            next_step = f"The project was not read, for want of a login. Set SRGM_TRACKER__TOKEN. {next_step}"
    try:
        config.parent.mkdir(parents=True, exist_ok=True)
        with config.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise _exists(config) from None
    except OSError as error:
        raise InputError(f"Cannot write {config}: {error.strerror}.") from None
    print(f"Wrote {config}. {next_step} with `srgm check`.")


def _exists(config: Path) -> InputError:
    return InputError(f"{config} exists already, and is left as it is. Name another with --config.")


def _describe_file(
    export: Path, releases: Path | None, config: Path, sheet: str | None, encoding: str | None
) -> tuple[str, "Proposal"]:
    from srgm_engine.check.first_config import describe_export

    def named_as(file: Path) -> str:
        return (file if file.is_absolute() else Path(os.path.relpath(file, config.parent))).as_posix()

    # The file is read several times. What there is to warn of, the configuration or `srgm check` says once.
    logging.disable(logging.WARNING)
    try:
        return describe_export(export, releases, named_as, sheet, encoding)
    finally:
        logging.disable(logging.NOTSET)


def _write_deployment_files(sources: Traversable, folder: Path) -> None:
    for source in sorted(sources.iterdir(), key=lambda each: each.name):
        if source.is_dir():
            _write_deployment_files(source, folder / source.name)
        elif source.name.startswith("Dockerfile") or source.name.endswith((".sql", ".yaml", ".service")):
            target = folder / source.name
            try:
                folder.mkdir(parents=True, exist_ok=True)
                with target.open("xb") as file:
                    file.write(source.read_bytes())
                print(f"Wrote {target}.")
            except FileExistsError:
                print(f"{target if folder.is_dir() else folder} exists already, and is left as it is.")
            except OSError as error:
                raise InputError(f"Cannot write {target}: {error.strerror}.") from None
