"""What an audio file says of itself: its tags and its cover."""

import io
from dataclasses import dataclass
from typing import Any

from phrasing.formats.books.book import Book

# MP4 and ID3 name a language by ISO 639-2.
_THREE_LETTERS = dict(
    pair.split(":")
    for pair in "ar:ara bg:bul ca:cat cs:ces cy:cym da:dan de:deu el:ell en:eng es:spa fa:fas "
    "fi:fin fr:fra he:heb hi:hin hu:hun id:ind is:isl it:ita ja:jpn ko:kor la:lat nb:nob nl:nld "
    "no:nor pl:pol pt:por ro:ron ru:rus sk:slk sl:slv sr:srp sv:swe tr:tur uk:ukr vi:vie "
    "zh:zho".split()
)
_PIXEL_FORMATS = {"mjpeg": "yuvj420p", "png": "rgb24"}


@dataclass(frozen=True, kw_only=True)
class Cover:
    data: bytes
    codec: str
    pixel_format: str
    width: int
    height: int


def tags_of(book: Book) -> dict[str, str]:
    authors, code = ", ".join(book.authors), (book.language or "").partition("-")[0].lower()
    tags = {
        "title": book.title,
        "album": book.title,
        "artist": authors,
        "album_artist": authors,
        "genre": "Audiobook",
        "language": _THREE_LETTERS.get(code, code if len(code) == 3 else ""),
    }
    return {name: value for name, value in tags.items() if value}


def cover_of(picture: bytes) -> Cover | None:
    """As JPEG or PNG, which are all that audio files hold. None if it cannot be decoded."""
    import av

    try:
        with av.open(io.BytesIO(picture), "r") as container:
            frame = next(container.decode(video=0))
            codec = container.streams.video[0].codec_context.name
        if codec not in _PIXEL_FORMATS:
            codec = "png"
            encoder: Any = av.CodecContext.create(codec, "w")
            encoder.width, encoder.height, encoder.pix_fmt = frame.width, frame.height, "rgb24"
            picture = b"".join(map(bytes, encoder.encode(frame) + encoder.encode(None)))
    except (av.FFmpegError, IndexError, StopIteration):
        return None
    return Cover(
        data=picture,
        codec=codec,
        pixel_format=_PIXEL_FORMATS[codec],
        width=frame.width,
        height=frame.height,
    )
