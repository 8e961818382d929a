"""Formats that mfbp knows and does not read. Each is refused by name, with a way out."""

import re

from mfbp.errors import InputError
from mfbp.formats.shared.content import Content
from mfbp.model.amounts import quoted

_AS_TABLE = "Save its links as a CSV table with the columns source, target and capacity"
_BY_GEPHI = "Open it in Gephi or Cytoscape, and export it as GraphML"
_BY_GIS = "Export its attribute table, with each link's two ends and capacity, as CSV (QGIS can)"
_AS_XLSX = "Save it as .xlsx or CSV"

# By the file's first bytes.
_SIGNATURES = {
    b"%PDF": ("a PDF document", _AS_TABLE),
    b"\x89PNG": ("a picture", _AS_TABLE),
    b"\xff\xd8\xff": ("a picture", _AS_TABLE),
    b"\x1f\x8b": ("a gzip archive", "Unpack it first"),
    b"7z\xbc\xaf": ("a 7-Zip archive", "Unpack it first"),
    b"Rar!": ("a RAR archive", "Unpack it first"),
    b"PAR1": ("a Parquet file", _AS_TABLE),
    b"SQLite format": ("an SQLite database or a GeoPackage", _AS_TABLE),
    b"MATLAB ": ("a MATLAB file", "Save its matrix with writematrix"),
    b"\x93NUMPY": ("a NumPy array", "Save it with numpy.savetxt"),
    b"\x80\x04\x95": ("a Python pickle", "Pass the graph to mfbp.from_networkx"),
    b"\x80\x05\x95": ("a Python pickle", "Pass the graph to mfbp.from_networkx"),
    b"\x00\x00\x27\x0a": ("a shapefile", _BY_GIS),
}
# By a pattern for one of the names in a zip archive.
_MEMBERS = {
    r"^visio/": ("a Visio drawing", _AS_TABLE),
    r"^xl/workbook\.bin": ("a binary Excel workbook", _AS_XLSX),
    r"^mimetype$": ("an OpenDocument file", _AS_XLSX),
    r"\.iwa$": ("a Numbers document", _AS_XLSX),
    r"^\[Content_Types\]\.xml": ("an office document, but no Excel workbook", _AS_XLSX),
    r"\.kml$": ("a KMZ map", _BY_GIS),
    r"\.shp$": ("a shapefile", _BY_GIS),
}
# By the first XML element.
_ROOTS = {
    "mxfile": ("a draw.io drawing", _AS_TABLE),
    "mxgraphmodel": ("a draw.io drawing", _AS_TABLE),
    "kml": ("a KML map", _BY_GIS),
    "osm": ("an OpenStreetMap extract", "Build its graph with OSMnx, and save that as GraphML"),
    "graph": ("an XGMML file", _BY_GEPHI),
    "workbook": ("an Excel 2003 XML workbook", _AS_XLSX),
}
# By a pattern near the start of the text.
_TEXTS = {
    r'\A\{[\s\S]*?"type"\s*:\s*"(FeatureCollection|Feature)"': ("GeoJSON", _BY_GIS),
    r'\A\{\s*"type"\s*:\s*"Topology"': ("TopoJSON", _BY_GIS),
    r'\A\[\s*\{\s*"(numberVerification|CXVersion)"': ("a Cytoscape CX file", _BY_GEPHI),
    r"(?im)^\*vertices\b": ("a Pajek file", _BY_GEPHI),
    r"\A%%MatrixMarket": ("a Matrix Market file", _AS_TABLE),
    r"(?m)^LEDA\.GRAPH": ("a LEDA file", _AS_TABLE),
    r"(?i)\Adl[\s,]+n\s*=": ("a UCINET file", _BY_GEPHI),
    r"\A\(tlp ": ("a Tulip file", _BY_GEPHI),
    r"\Anodedef>": ("a GDF file", _BY_GEPHI),
    r"\A(```mermaid\s+)?(graph|flowchart) +(LR|RL|TD|TB|BT)\b(?!\s*\{)": (
        "a Mermaid diagram",
        _AS_TABLE,
    ),
    r"(?m)^mpc\.(bus|branch) *=": ("a MATPOWER case", _AS_TABLE),
    r"(?m)^\[(JUNCTIONS|PIPES)\]": ("an EPANET file", _AS_TABLE),
    r"\ATopology: \( *\d+ Nodes": ("a BRITE file", _AS_TABLE),
    r"\A(\d+( \S+)?\n)+#\n\d+ \d+\b": ("a Trivial Graph Format file", _BY_GEPHI),
    r"(?m)^(param|set)[ :][^\n]*:=": ("AMPL or Pyomo data", _AS_TABLE),
    r"""(?m)\A(---|%YAML)\s|^[\w-]+:[ ]*\n(?:[ ]*(?:#.*)?\n)*(?:[ ]*- |[ ]+[\w"' -]+:\s)"""
    r"|^(links|edges): *\[|\A- +\{?\w+: ": ("YAML", _AS_TABLE),
}


def _refusal(what: str, way_out: str) -> InputError:
    return InputError(f"This is {what}, which mfbp does not read. {way_out}.")


def refuse_binary(content: Content) -> None:
    """Raise if the bytes are of such a format."""
    for signature, kind in _SIGNATURES.items():
        if content.data.startswith(signature):
            raise _refusal(*kind)
    for pattern, kind in _MEMBERS.items():
        if any(re.search(pattern, name) for name in content.members or ()):
            raise _refusal(*kind)


def refuse_text(content: Content) -> None:
    """Raise if the text is of such a format, or is XML that no reader has taken."""
    if content.root in _ROOTS:
        raise _refusal(*_ROOTS[content.root])
    if content.start.lower().startswith(("<?xml", "<!", "<html", "<svg")):
        raise InputError(
            f"This XML or HTML file ({quoted(content.root)}) is not GraphML, GEXF, SNDlib or "
            f"Net2Plan. {_AS_TABLE}."
        )
    for pattern, kind in _TEXTS.items():
        if content.shows(pattern):
            raise _refusal(*kind)
