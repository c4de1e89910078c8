"""How much a column's heading speaks for each role."""

import re
from enum import IntEnum
from functools import cache

from srgm_engine.config.classify import word_key
from srgm_engine.config.known_trackers import TRACKERS, known_tracker
from srgm_engine.files.table import header_key

_CLOSING = (
    r"sign(?:ed)?.?off|clos|resol|solved|\bfix|complet|\bdone|finish|\bend(?:ed)?\b|geschloss|erledigt|gelöst|behoben|ferm|clôt|"
    r"résol|cerra|cierre|resuel|fecham|conclu|chius|risol|gesloten|zamkni|закрыт|решен|完了|解決|关闭|解决|완료|해결"
)
_OTHER_EVENT = (
    r"chang|updat|modif|edit|\bdue\b|view|target|plan|deadline|\beta\b|estimat|expect|\bsla\b|respon|"
    r"assign|reopen|triag|geändert|aktualis|fällig|mise? à jour|échéance|actualiz|atualiz|обновл|измен|更新"
)
_PLAN = r"plan|\bdue\b|target|expect|schedul|deadline|estimat|\beta\b|forecast|geplant|prévu|previst"
_START = r"start|begin|\bfrom\b|kick|freeze|début|inici|начал|開始|开始"
_SEVERITY = (
    r"sever|sévér|\bsev\b|critica?lity|criticidad|criticit|kritikalit|schwere|gravit|graved|gravid|"
    r"серь[её]зн|критичн|重要度|重大度|严重|심각"
)
# Numbers under these headings may look like versions, and are none of the product's.
_NO_VERSION = (
    r"point|estimat|hour|hrs|time|effort|days|\bage\b|cost|price|amount|rank|score|ratio\b|rate|progress|"
    r"weight|%|size|browser|\bos\b|operating|device|platform|environment|\bip\b|\bdate|summary|title|description|"
    r"requirement|section|spec|\bfte\b|\(h\)|test ?case|\btc\b|java|python|dup|parent|\bid\b"
)
# By role: the words that speak for it, and those that rule it out.
_WORDS = {
    "report_id": (
        r"\b(?:id|key|no|nr|num|number|ticket|ref)\b|#",
        r"parent|project|test|sprint|epic|user|dup",
    ),
    "reported_at": (
        r"creat|open|report|rais|submi|found|filed|logged|discover|detect|identif|enter|receiv|\bstart|"
        r"\bdate\b|timestamp|datum|fecha|\bdata\b|дата|日",
        f"{_CLOSING}|{_OTHER_EVENT}",
    ),
    "resolved_at": (_CLOSING, f"{_OTHER_EVENT}|{_START}"),
    "duplicate_of": (
        r"dup|same as|copy of|doublon|дубл|重複|重复|중복",
        r"inward|entrant|entrada|eingehend|входящ|внутр|duplicated by|has dup|count",
    ),
    "issue_type": (r"\b(?:type|kind)$", None),
    "labels": (r"\b(?:label|tag)s?\b", None),
    "severity": (
        rf"{_SEVERITY}|priorit|priorid|\bprio?\b|urgency|\bimpact$|приоритет|優先|优先",
        r"complex|difficult|effort|frequen|likel|probab|confiden|risk",
    ),
    "status": (r"\bstat(?:us|e)$|\bstage$|\bcolumn$|状態|状况|\blist(?: name)?$", None),
    "resolution": (r"\bresolution$|\boutcome$|\bdisposition$", None),
    "release_id": (r"\b(?:version|release)s?$", _NO_VERSION),
    "logged_at": (r"\bdate\b|\bday\b|\bweek\b", None),
    "qa_start": (_START, None),
    "planned_end": (_PLAN, _START),
    "qa_end": (
        rf"veröffentl|sortie|lanzam|lançam|релиз|リリース|发布|releas|ship|\bga\b|\blive\b|publish|deploy|launch|actual|\bdate\b|datum|{_CLOSING}",
        rf"{_PLAN}|{_START}|creat|updat|modif|review|meeting|retro|demo|\beol\b|life|support",
    ),
}


class HeadingFit(IntEnum):
    RULED_OUT = -1
    NONE = 0
    # It has a word of the role's, as "Closing Date" has.
    AKIN = 1
    # Some tracker uses that very heading.
    KNOWN = 2
    # A severity, which comes before a priority.
    PREFERRED = 3


def heading_fit(heading: str, role: str) -> HeadingFit:
    name = name_in(heading)
    speaks_for, rules_out = _WORDS.get(role, (None, None))
    if role == "severity" and re.search(_SEVERITY, name):
        return HeadingFit.PREFERRED
    if not known_keys(role).isdisjoint(map(header_key, (heading, name))):
        return HeadingFit.KNOWN
    # A remark can rule a role out, as in "End (planned)". A link's name stands in brackets.
    whole = _words(heading)
    if rules_out and re.search(rules_out, name if role == "severity" else whole):
        return HeadingFit.RULED_OUT
    is_akin = speaks_for and re.search(speaks_for, whole if role in ("duplicate_of", "planned_end") else name)
    # The version of a fix is not the one that was tested.
    is_other = role == "release_id" and re.search(f"{_CLOSING}|{_OTHER_EVENT}", whole)
    return HeadingFit.AKIN if is_akin and not is_other else HeadingFit.NONE


def name_in(heading: str) -> str:
    """In lower case, without Jira's "Custom field (...)" around it or a legend after it."""
    if wrapped := re.fullmatch(
        r"(?i)[^(]*(?:field|feld|champ|campo|поле|フィールド|字段|필드)[^(]*\((.+)\)", heading
    ):
        heading = wrapped[1]
    return _words(re.split(r"(?<=\w)\W*?(?:[(\[:]|\n(?=\W*\w?\d)| \d ?[-=])", heading)[0]).strip(" *?")


def _words(heading: str) -> str:
    return " ".join(re.sub(r"(?<=[a-z])(?=[A-Z])|[_.]", " ", heading).lower().split())


@cache
def known_keys(role: str) -> frozenset[str]:
    headings = [role, *(heading for key in TRACKERS for heading in known_tracker(key).known_headings(role))]
    return frozenset(map(header_key, headings))


def legend_of(heading: str) -> dict[str, int]:
    """The level of each code that a heading such as "Severity (1 - Critical, 2 - Major)" explains."""
    levels = known_tracker("generic").levels
    pairs = re.findall(
        r"\b([A-Z]?\d)\s*[-=:.)\N{EN DASH}]?\s*([^\W\d]+(?: [^\W\d]+)*)\s*(?=[^\w\s]|$|\b[A-Z]?\d)", heading
    )
    return {code: levels[word_key(word)] for code, word in pairs if word_key(word) in levels}
