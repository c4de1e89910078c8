"""Finds a text file's encoding and decodes it."""

import codecs
import io
import logging
import re

from srgm_engine.errors import InputError
from srgm_engine.files import limits
from srgm_engine.files.origin import Setting

log = logging.getLogger(__name__)

# UTF-32's mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
# Western words have single accented letters; a run of them is Cyrillic, Greek or an Asian script.
_OTHER_SCRIPT = re.compile(rb"[\xa1-\xff]{4}|(?:[\x81-\x83][\x40-\xfc]){3}")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_MARKUP = re.compile(r"\s*<(?:[!?]|html|table|head|meta|[\w:]+(?:\s[^>]*)?>\s*<)", re.IGNORECASE)
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")


def decode_lines(data: bytes, name: str, encoding: str | None, setting: Setting) -> list[str]:
    """The lines with their endings. A byte-order mark overrules the `encoding` given."""
    # Without quotes every line is a row, so a file with too many is refused before it is parsed.
    limit, unit = (limits.MAX_LINES, "lines") if b'"' in data else (limits.MAX_ROWS, "rows")
    limits.refuse_above(limit, (data.count(b"\n") or data.count(b"\r")) - limits.MAX_HEADER_ROW, unit, name)
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    codec = marked or encoding or _unmarked(data, name, setting)
    if not encoding and codec.startswith("utf-8"):
        data = _mended(data, name, setting)
    try:
        lines = io.TextIOWrapper(io.BytesIO(data), codec, newline="").readlines()
    except LookupError:
        raise InputError(f"{codec!r} is not a known encoding. Try {setting('encoding', 'cp1252')}.") from None
    except UnicodeError:
        text = data.decode(codec, "replace")
        line = text.count("\n", 0, text.find("\ufffd")) + 1
        raise _wrong_encoding(f"{name}, line {line}, is not {codec} text", setting) from None
    if _MARKUP.match("".join(lines[:5])):
        raise InputError(f"{name} is a web page or XML, whatever its name says. Save it as CSV or xlsx.")
    return [line.replace("\0", "") for line in lines] if 0 in data else lines


def _unmarked(data: bytes, name: str, setting: Setting) -> str:
    start = data[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    if len(_CONTROL.findall(start)) > max(2, len(start) / 25):
        raise InputError(f"{name} is not a text file or a spreadsheet. Save it as CSV or xlsx.")
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        if _UTF8_LETTER.search(data):
            return "utf-8"
        if foreign := _OTHER_SCRIPT.search(data):
            line = data.count(b"\n", 0, foreign.start()) + 1
            raise _wrong_encoding(
                f"{name}, line {line}, is neither UTF-8 nor Windows-1252", setting
            ) from None
        return "cp1252"
    return "utf-8"


def _mended(data: bytes, name: str, setting: Setting) -> bytes:
    """UTF-8 into which a few bytes of Windows-1252 were pasted."""
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    else:
        return data
    cause = f"{name} is UTF-8 in part, but line {line} is not"

    def western(stray: re.Match[str]) -> str:
        if len(stray[0]) > 2:
            raise _wrong_encoding(cause, setting)
        return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")

    mended = _STRAY_BYTES.sub(western, data.decode("utf-8", "surrogateescape")).encode()
    log.warning("%s. Its stray bytes are read as Windows-1252.", cause)
    return mended


def _wrong_encoding(cause: str, setting: Setting) -> InputError:
    return InputError(
        f"{cause}. Save the file as UTF-8, or name its encoding, such as {setting('encoding', 'cp1251')}."
    )
