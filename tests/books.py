"""Small EPUB and PDF files, built for the tests."""

import io
import zipfile

CONTAINER = '<container xmlns="urn:oasis:names:tc:opendocument:xmlns:container"><rootfiles><rootfile full-path="OPS/book.opf"/></rootfiles></container>'
PIXEL = bytes.fromhex(
    "89504e470d0a1a0a0000000d49484452000000010000000108000000003a7e9b55"
    "0000000a49444154789c636000000002000148afa4710000000049454e44ae426082"
)


def page(body, head=""):
    return (
        '<?xml version="1.0" encoding="UTF-8"?><html xmlns="http://www.w3.org/1999/xhtml" '
        f'xmlns:epub="http://www.idpf.org/2007/ops"><head><title/>{head}</head><body>{body}</body></html>'
    )


def epub(pages, contents=(), *, version=3, non_linear=(), files=None, guide="", language="en-GB"):
    """`pages` has each file's body, in the spine's order, and `contents` has (title, link) pairs.

    `files` adds files to the archive, replaces them, or with None takes them out.
    """
    manifest = "".join(
        f'<item id="p{n}" href="{name.replace(" ", "%20")}" media-type="application/xhtml+xml"/>'
        for n, name in enumerate(pages)
    )
    spine = "".join(
        f'<itemref idref="p{n}" linear="{"no" if name in non_linear else "yes"}"/>'
        for n, name in enumerate(pages)
    )
    members = {f"OPS/{name}": page(body) for name, body in sorted(pages.items())}
    if version == 3:
        manifest += '<item id="nav" href="nav.xhtml" media-type="application/xhtml+xml" properties="nav"/><item id="c" href="c.png" media-type="image/png" properties="cover-image"/>'
        links = "".join(f'<li><a href="{href}">{title}</a></li>' for title, href in contents)
        members["OPS/nav.xhtml"] = page(f'<nav epub:type="toc"><ol>{links}</ol></nav>')
    else:
        manifest += '<item id="ncx" href="toc.ncx" media-type="application/x-dtbncx+xml"/><item id="c" href="c.png" media-type="image/png"/>'
        points = "".join(
            f'<navPoint><navLabel><text>{title}</text></navLabel><content src="{href}"/></navPoint>'
            for title, href in contents
        )
        members["OPS/toc.ncx"] = f"<ncx><navMap>{points}</navMap></ncx>"
    members["OPS/book.opf"] = (
        '<package xmlns="http://www.idpf.org/2007/opf" xmlns:opf="http://www.idpf.org/2007/opf" xmlns:dc="http://purl.org/dc/elements/1.1/">'
        "<metadata><dc:title>Salt &amp; Stone</dc:title><dc:creator>The Author</dc:creator>"
        f'<dc:creator opf:role="trl">The Translator</dc:creator><dc:language>{language}</dc:language>'
        + ('<meta name="cover" content="c"/>' if version == 2 else "")
        + f"</metadata><manifest>{manifest}</manifest><spine>{spine}</spine><guide>{guide}</guide></package>"
    )
    members |= {"META-INF/container.xml": CONTAINER, "OPS/c.png": PIXEL} | (files or {})
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/epub+zip", zipfile.ZIP_STORED)
        for name, content in members.items():
            if content is not None:
                archive.writestr(name, content)
    return data.getvalue()


def pdf(pages, outline=(), *, locked=False):
    """Each page is a list of (x, y, text) or (x, y, text, size), with `y` running down.

    `outline` has (title, page index, y).
    """
    count = len(pages)
    kids = " ".join(f"{5 + 2 * n} 0 R" for n in range(count))
    first = 5 + 2 * count
    ends = f"/First {first} 0 R/Last {first + len(outline) - 1} 0 R" if outline else ""
    objects = [
        "<</Type/Catalog/Pages 2 0 R/Outlines 4 0 R>>",
        f"<</Type/Pages/Kids[{kids}]/Count {count}>>",
        "<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding/WinAnsiEncoding>>",
        f"<</Type/Outlines{ends}>>",
    ]
    for n, lines in enumerate(pages):
        drawn = "\n".join(
            f"BT /F {size[0] if size else 10} Tf {x} {792 - y} Td ({text}) Tj ET"
            for x, y, text, *size in lines
        )
        objects += [
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F 3 0 R>>>>/Contents {6 + 2 * n} 0 R>>",
            f"<</Length {len(drawn)}>>\nstream\n{drawn}\nendstream",
        ]
    for n, (title, index, y) in enumerate(outline):
        following = f"/Next {first + n + 1} 0 R" if n + 1 < len(outline) else ""
        objects.append(
            f"<</Title({title})/Parent 4 0 R{following}/Dest[{5 + 2 * index} 0 R/XYZ 0 {792 - y} 0]>>"
        )
    text, table = "%PDF-1.4\n", ""
    for number, body in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    lock = f"/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{'ab' * 32}>/U<{'cd' * 32}>>>/ID[<01><01>]"
    size = len(objects) + 1
    return (
        f"{text}xref\n0 {size}\n0000000000 65535 f \n{table}trailer\n"
        f"<</Size {size}/Root 1 0 R{lock * locked}>>\nstartxref\n{len(text)}\n%%EOF"
    ).encode("cp1252")
