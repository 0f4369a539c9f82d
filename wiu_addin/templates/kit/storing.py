"""What the files need and XlsxWriter cannot write."""

import io
import re
import zipfile
from typing import Any

from xlsxwriter.worksheet import Worksheet

ARRAY_PART = "ARRAY_PART"
_STYLES = "xl/styles.xml"


class StoringWorksheet(Worksheet):  # type: ignore[misc]
    """It can store an empty text as a result, and all of an array's results."""

    def __init__(self) -> None:
        super().__init__()
        self.array_ranges: dict[str, str] = {}

    def _xml_formula_element(self, formula: str, result: Any, attributes: Any = ()) -> None:
        self._xml_start_tag("c", [*attributes, *[("t", "str")] * (result == "")])
        if cells := self.array_ranges.get(dict(attributes)["r"]):
            self._xml_data_element("f", formula, [("t", "array"), ("ref", cells)])
        elif formula != ARRAY_PART:
            self._xml_data_element("f", formula)
        self._xml_data_element("v", result)
        self._xml_end_tag("c")


def amended(workbook: bytes) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(file, "w") as new:
        for part in old.infolist():
            xml = old.read(part).decode()
            if part.filename == _STYLES:
                xml = _with_normal_style_unlocked(xml)
            elif part.filename.startswith("xl/charts/"):  # Calc would wrap a name word by word
                xml = re.sub(r"(<c:dLbls><c:txPr><a:bodyPr)", r'\1 wrap="none"', xml)
            new.writestr(part, xml)
    return file.getvalue()


def _with_normal_style_unlocked(xml: str) -> str:
    """A cell that is cut or pasted over falls back on the Normal style, and must stay open."""
    normal, end, formats = xml.partition("</cellStyleXfs>")
    return _protected(normal, 0) + end + _protected(formats, 1)


def _protected(xml: str, locked: int) -> str:
    """Each format that says nothing about protection gets this setting."""

    def stated(match: re.Match[str]) -> str:
        attributes, inside = match[1], match[2] or ""
        if "<protection" in inside:
            return match[0]
        return f'<xf {attributes} applyProtection="1">{inside}<protection locked="{locked}"/></xf>'

    return re.sub(r"<xf ([^>]*?)(?:/>|>(.*?)</xf>)", stated, xml)
