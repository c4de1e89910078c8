"""Which areas of a project the token may not look into. Their work items are left out without a sign."""

from collections.abc import Iterator

from srgm_engine.extract.web.azure_devops.client import AzureDevOpsClient
from srgm_engine.extract.web.client import Json, Refusal


def hidden_areas(azure: AzureDevOpsClient, project: str) -> list[str] | None:
    """Their paths, or None if the server does not tell."""
    try:
        paths = dict(_security_tokens(azure.tree(project, "areas")))
    except Refusal:
        return None
    if (allowed := azure.may_view_work_items(list(paths))) is None:
        return None
    visible = [paths[token] for token in allowed]
    hidden = {path for token, path in paths.items() if token not in allowed}
    # An area stands for those below it only if none is visible. Otherwise the product's bugs are there too.
    wholly_hidden = {path for path in hidden if not any(x.startswith(f"{path}\\") for x in visible)}
    return sorted(path for path in hidden if path.rpartition("\\")[0] not in wholly_hidden)


def _security_tokens(node: Json, token: str = "", path: str = "") -> Iterator[tuple[str, str]]:
    """An area's token lists every area from the root down, as permissions are inherited that way."""
    token, path = f"{token}vstfs:///Classification/Node/{node['identifier']}", path + node["name"]
    yield token, path
    for child in node.get("children") or ():
        yield from _security_tokens(child, f"{token}:", f"{path}\\")
