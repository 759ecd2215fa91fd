"""The table of input formats."""

from phrasing.formats import markdown, marked, plain, ssml
from phrasing.formats.seam import InputFormat

INPUT_FORMATS = {
    "text": InputFormat(read=plain.read),
    "markdown": InputFormat(
        read=markdown.read, media_types=("text/markdown",), suffixes=(".md", ".markdown"), slow=True
    ),
    "ssml": InputFormat(read=ssml.read, media_types=("application/ssml+xml",), suffixes=(".ssml",)),
    "marked": InputFormat(read=marked.read, phrased_by_author=True),
}

BY_MEDIA_TYPE = {kind: name for name, each in INPUT_FORMATS.items() for kind in each.media_types}
BY_SUFFIX = {suffix: name for name, each in INPUT_FORMATS.items() for suffix in each.suffixes}
