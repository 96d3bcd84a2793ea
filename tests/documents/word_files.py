"""Builds synthetic .docx files from fragments of their XML."""

import io
import zipfile
from xml.sax.saxutils import escape

_ROOT = "http://schemas.openxmlformats.org"
NAMESPACES = (
    f'xmlns:w="{_ROOT}/wordprocessingml/2006/main" xmlns:m="{_ROOT}/officeDocument/2006/math" '
    f'xmlns:mc="{_ROOT}/markup-compatibility/2006"'
)
_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml"
BY = 'w:id="1" w:author="Synthetic"'


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def _relations(targets):
    listed = "".join(
        f'<Relationship Id="r{kind}" Type="{_ROOT}/officeDocument/2006/relationships/{kind}" '
        f'Target="{target}"/>'
        for kind, target in targets.items()
    )
    return f'<Relationships xmlns="{_ROOT}/package/2006/relationships">{listed}</Relationships>'


def docx(*blocks, **others):
    """`others` holds the insides of parts such as `styles` and `numbering`."""
    insides = {"document": f"<w:body>{''.join(blocks)}</w:body>", **others}
    types = "".join(
        f'<Override PartName="/word/{name}.xml" '
        f'ContentType="{_TYPE}.{name}{".main" * (name == "document")}+xml"/>'
        for name in insides
    )
    return zipped(
        {
            "[Content_Types].xml": f'<Types xmlns="{_ROOT}/package/2006/content-types">'
            '<Default Extension="rels" '
            f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}</Types>',
            "_rels/.rels": _relations({"officeDocument": "word/document.xml"}),
            "word/_rels/document.xml.rels": _relations({name: f"{name}.xml" for name in others}),
            **{
                f"word/{name}.xml": f"<w:{name} {NAMESPACES}>{inside}</w:{name}>"
                for name, inside in insides.items()
            },
        }
    )


def run(text, settings="", tag="t"):
    content = f'<w:{tag} xml:space="preserve">{escape(text)}</w:{tag}>'
    return f"<w:r><w:rPr>{settings}</w:rPr>{content}</w:r>"


def paragraph(*parts, settings=""):
    content = "".join(part if part.startswith("<") else run(part) for part in parts)
    return f"<w:p><w:pPr>{settings}</w:pPr>{content}</w:p>"


def inserted(text):
    return f"<w:ins {BY}>{run(text)}</w:ins>"


def deleted(text):
    return f"<w:del {BY}>{run(text, tag='delText')}</w:del>"


def row(*cells, settings=""):
    content = "".join(f"<w:tc>{paragraph(cell)}</w:tc>" for cell in cells)
    return f"<w:tr><w:trPr>{settings}</w:trPr>{content}</w:tr>"


def m(tag, *parts):
    """An element of an equation. Bare text becomes a run."""
    runs = (part if part.startswith("<") else f"<m:r><m:t>{part}</m:t></m:r>" for part in parts)
    return f"<m:{tag}>{''.join(runs)}</m:{tag}>"


def square(*parts):
    settings = '<m:dPr><m:begChr m:val="["/><m:endChr m:val="]"/></m:dPr>'
    return m("d", settings, m("e", *parts))


def each(name):
    return m("sSub", m("e", name), m("sub", "i"))


def total(condition, *parts):
    settings = '<m:naryPr><m:chr m:val="∑"/><m:supHide m:val="1"/></m:naryPr>'
    return m("nary", settings, m("sub", condition), m("sup"), m("e", *parts))


LEVELS = (
    ("upperLetter", "%1", 6),
    ("decimal", "%1.%2", 8),
    ("decimal", "%1.%2.%3", 2),
    ("decimal", "%1.%2.%3.%4", 3),
    ("lowerLetter", "(%5)", 1),
    ("lowerRoman", "(%6)", 1),
)
NUMBERING = (
    '<w:abstractNum w:abstractNumId="0">'
    + "".join(
        f'<w:lvl w:ilvl="{depth}"><w:start w:val="{start}"/><w:numFmt w:val="{style}"/>'
        f'<w:lvlText w:val="{text}"/></w:lvl>'
        for depth, (style, text, start) in enumerate(LEVELS)
    )
    + '</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
    '<w:num w:numId="2"><w:abstractNumId w:val="0"/><w:lvlOverride w:ilvl="4">'
    '<w:startOverride w:val="7"/></w:lvlOverride></w:num>'
)


def level(depth, number=1):
    return f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{number}"/></w:numPr>'


def aggregated_equation():
    """E.8.2.8 as the rulebook has it."""
    rated = (each("DRFT"), "×", each("ICT"), "×")
    cap = (*rated, m("d", m("e", "1+", each("INCTOL"))))
    floor = (*rated, m("d", m("e", "1-", each("DECTOL"))))
    nominated = (",", each("NDRVE"), "+", each("NDRVN"))
    fixed = total("i≠VU", "MIN", square(*cap, ",MAX", square(*floor, *nominated)))
    variable = total("i=VU", "MIN", square(*cap, *nominated))
    return m("oMath", "GDRCN=MAX", square("0,", fixed, "+", variable, "-GDRCE"))
