"""The zip archive that holds an EPUB. Nothing is unpacked to disk."""

import posixpath
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterable
from typing import IO
from urllib.parse import unquote
from xml.etree import ElementTree

from phrasing.errors import InputError, LimitError
from phrasing.formats.books.book import bad_book, one_line
from phrasing.text.decoding import decode

LARGEST_FILE = 20_000_000
LARGEST_TOTAL = 100_000_000
"""Bytes, unpacked, of the files that are read. Pictures, fonts and sound are not."""

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError)
_LOOSE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)")


class UnreadableError(Exception):
    """One file cannot be used, though the others may be. The message follows its name."""


class Archive:
    def __init__(self, file: IO[bytes]) -> None:
        try:
            self._zip = zipfile.ZipFile(file)
        except _DAMAGE as error:
            raise bad_book("The EPUB is a broken zip archive: is it cut short?") from error
        self._members = {member.filename: member for member in self._zip.infolist()}
        self._loosely = {_loose(name): member for name, member in self._members.items()}
        self._unpacked = 0

    def names(self) -> list[str]:
        return list(self._members)

    def _member(self, name: str) -> zipfile.ZipInfo | None:
        return self._members.get(name) or self._loosely.get(_loose(name))

    def spelling(self, name: str) -> str:
        """The archive's own spelling of a name. Books made on Windows or macOS often differ."""
        return member.filename if (member := self._member(name)) else name

    def resolve(self, base: str, href: str) -> tuple[str, str]:
        """The file and the id that a link in the file `base` points to."""
        path, _, anchor = href.strip().partition("#")
        path = unquote(path.partition("?")[0])
        if path and ":" not in path.partition("/")[0]:
            path = posixpath.normpath(posixpath.join("/", posixpath.dirname(base), path))
        return self.spelling(path.lstrip("/") or base), unquote(anchor)

    def check_size(self, names: Iterable[str]) -> None:
        total = self._unpacked
        for member in filter(None, map(self._member, names)):
            total += member.file_size
            if member.file_size > LARGEST_FILE or total > LARGEST_TOTAL:
                raise LimitError(
                    f"The EPUB unpacks past the limit, at {one_line(member.filename)}: "
                    f"{LARGEST_FILE // 10**6} MB for a file, {LARGEST_TOTAL // 10**6} MB in all.",
                    "text",
                )

    def read(self, name: str) -> bytes:
        if (member := self._member(name)) is None:
            raise UnreadableError("is missing")
        if member.flag_bits & 1:
            raise bad_book("The EPUB's archive is locked with a password.", "password")
        # EPUB allows no others, and Python puts no bound on what they unpack to.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UnreadableError("is compressed in a way that EPUB does not allow")
        self.check_size([name])
        self._unpacked += member.file_size
        try:
            with self._zip.open(member) as file:
                return file.read(member.file_size + 1)
        except _DAMAGE as error:
            raise UnreadableError("is damaged") from error

    def read_xml(self, name: str) -> ElementTree.Element:
        data = self.read(name)
        try:
            # With every other entity made plain text, none can be expanded or fetched.
            return ElementTree.fromstring(_LOOSE_AMPERSAND.sub("&amp;", decode(data).lstrip()))
        except (ElementTree.ParseError, InputError) as error:
            raise UnreadableError(f"is malformed ({error})") from error


def _loose(name: str) -> str:
    return unicodedata.normalize("NFC", name).replace("\\", "/").casefold()
