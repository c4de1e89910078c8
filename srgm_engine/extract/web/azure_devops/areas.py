"""Which areas of a project the token may not look into. Their work items are left out without a sign."""

from collections.abc import Collection, Iterator

from srgm_engine.extract.web.azure_devops.client import AzureDevOpsClient
from srgm_engine.extract.web.client import Json


def hidden_areas(azure: AzureDevOpsClient, project: str, ignored: Collection[str]) -> list[str] | None:
    """Their paths, or None if the server does not tell. An area that is `ignored` includes those below it."""
    paths = dict(_security_tokens(azure.tree(project, "areas")))
    if (allowed := azure.may_view_work_items(list(paths))) is None:
        return None
    starts = tuple(path.strip().casefold() + "\\" for path in ignored)
    hidden = (path for token, path in paths.items() if token not in allowed)
    return sorted(path for path in hidden if not f"{path}\\".casefold().startswith(starts))


def _security_tokens(node: Json, token: str = "", path: str = "") -> Iterator[tuple[str, str]]:
    """An area's token lists every area from the root down, as permissions are inherited that way."""
    token, path = f"{token}vstfs:///Classification/Node/{node['identifier']}", path + node["name"]
    yield token, path
    for child in node.get("children") or ():
        yield from _security_tokens(child, f"{token}:", f"{path}\\")
