import random

import pytest

import phrasing
from phrasing.text.decoding import decode

WESTERN = "“Café déjà vu,” she said — it’s £5."


@pytest.mark.parametrize(("text", "encoding"), [
    *((WESTERN, name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
    ("é", "cp1252"),
    ("“É”—“À”…", "cp1252"),
    ("我给你拿手绢擦眼泪", "gb18030"),
    ("你好", "gb18030"),
    ("我給你拿手絹擦眼淚", "big5"),
    ("今天天氣很好。", "big5"),
    ("我给你拿手绢擦眼泪。", "utf-16-le"),
])  # fmt: skip
def test_the_encoding_is_found(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_a_stray_byte_does_not_spoil_utf8():
    assert decode("Café, it".encode() + b"\x92s") == "Café, it’s"


def test_a_declared_charset_is_used():
    assert decode("Łódź".encode("iso-8859-2"), "ISO-8859-2") == "Łódź"
    assert decode(WESTERN.encode("cp1252"), "latin-1") == WESTERN


@pytest.mark.parametrize(("data", "charset", "cause"), [
    (b"%PDF-1.7 text", None, "PDF"),
    (b"PK\x03\x04word", None, "zip"),
    (b"RIFF\x24\x08\0\0WAVEfmt \x10\0\0\0\x01\0", None, "binary"),
    (random.Random(0).randbytes(2000), None, "binary"),
    (b"caf\xe9", "utf-8", "byte 3"),
    (b"text", "klingon", "klingon"),
    (b"text", "zlib", "zlib"),
], ids=range(7))  # fmt: skip
def test_what_is_not_text_is_refused_with_the_cause(data, charset, cause):
    with pytest.raises(phrasing.InputError, match=cause):
        decode(data, charset)
