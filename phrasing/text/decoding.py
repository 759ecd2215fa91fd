"""Turn the bytes of a file or a request body into text."""

import codecs
import re

from phrasing.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = {
    b"%PDF-": "a PDF",
    b"PK\x03\x04": "a zip archive (such as a .docx or an .epub)",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"\x1f\x8b": "a gzip archive",
    b"{\\rtf": "an RTF document",
}
# As browsers do, read these labels as the larger character sets that people mean by them.
_SUPERSETS = {"iso8859-1": "cp1252", "gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950"}
_NOT_CHARSETS = frozenset({"unicode-escape", "raw-unicode-escape", "punycode", "idna"})
_XML_ENCODING = re.compile(rb"<\?xml[^>]{0,60}encoding=[\"']([\w.-]{1,30})")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_STRAY = re.compile("[\udc80-\udcff]")
_SAMPLE = 65536
_HIGH_LETTERS = re.compile(rb"[^\x00-\x7f\x85\x91-\x97\xa0]+")
_COMMON_HAN = frozenset(
    "的一是不了在人有我他她你这這个個们們中来來上大为為和国國地到以说說时時要就出会會可也对對生能"
    "而子那得于於着著下自之年过過发發后後作里裡用道行所然家种種事成方多经經么麼去法学學如都同现現"
    "当當没沒动動面起看定天分还還进進好小部其些主样樣理心本前开開但因只从從想实實日今很给給，。！？"
)


def decode(data: bytes, charset: str | None = None) -> str:
    """Decode by the byte order mark, else the declared charset, else the look of the bytes."""
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise _binary(kind)
    declared = _XML_ENCODING.match(data)
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    name = marked or charset or (declared and declared[1].decode())
    text = _decode_as(data, name) if name else _guess(data)
    if "\0" in text or len(_CONTROL.findall(text[:4096])) > 4 + len(text[:4096]) / 20:
        raise _binary("binary data")
    return text


def _binary(kind: str) -> InputError:
    return InputError(f"The input is {kind}, not text.", "text", "binary_input")


def _decode_as(data: bytes, charset: str) -> str:
    try:
        name = codecs.lookup(charset).name
        if name in _NOT_CHARSETS:
            raise LookupError(name)
        return data.decode(_SUPERSETS.get(name, name))
    except UnicodeDecodeError as error:
        message = f"The input is not valid {charset}: see byte {error.start}."
        raise InputError(message, "text", "bad_encoding") from error
    except (LookupError, ValueError) as error:
        raise InputError(f"Unknown charset {charset[:40]!r}.", "text", "bad_encoding") from error


def _attempt(data: bytes, charset: str) -> str | None:
    try:
        return data.decode(charset)
    except UnicodeDecodeError:
        return None


def _guess(data: bytes) -> str:
    for zeros, others, name in (
        (data[1::2], data[::2], "utf-16-le"),
        (data[::2], data[1::2], "utf-16-be"),
    ):
        if zeros.count(0) > len(zeros) / 2 > 5 * others.count(0):
            return _decode_as(data, name)
    if (text := _attempt(data, "utf-8")) is not None:
        return text
    if (text := _as_chinese(data) or _as_damaged_utf8(data)) is not None:
        return text
    # In Western text the letters above ASCII come singly; in other scripts they come in runs.
    runs = _HIGH_LETTERS.findall(data[:_SAMPLE])
    if sum(map(len, runs)) < 1.4 * len(runs) or max(map(len, runs), default=0) < 3:
        text = _attempt(data, "cp1252")
    elif sum(map(len, runs)) < 40:
        text = _attempt(data, "gb2312") or _attempt(data, "cp950")
    if text is not None:
        return text
    from charset_normalizer import from_bytes

    if (best := from_bytes(data).best()) is None:
        raise _binary("binary data")
    return str(best)


def _as_damaged_utf8(data: bytes) -> str | None:
    """UTF-8 with a few Windows-1252 bytes in it, as pasting between editors leaves it."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    if sum("\xa0" <= c < "\u0250" or "\u2000" <= c < "\ua000" for c in text) < strays:
        return None
    return _STRAY.sub(lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "ignore"), text)


def _as_chinese(data: bytes) -> str | None:
    """Statistical detectors need more than a sentence; the commonest characters do not."""
    best, most = None, 0.0
    for name in ("gb18030", "cp950", "utf-16-le", "utf-16-be"):
        if text := _attempt(data, name):
            beyond_ascii = [character for character in text[:_SAMPLE] if not character.isascii()]
            common = sum(character in _COMMON_HAN for character in beyond_ascii)
            share = common / max(len(beyond_ascii), 1)
            # Any two ASCII letters make a Han character in UTF-16, so it needs more proof.
            if share > max(most, 0.1) and (common > 2 or not name.startswith("utf")):
                best, most = text, share
    return best
