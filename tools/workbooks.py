"""Rebuilds the committed workbooks: python -m tools.workbooks [--pictures DIR] [NAME ...]

Calc calculates each one with the add-in, and those results are stored with the formulas.
"""

import argparse
import importlib
import pkgutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from PIL import Image, ImageOps

from tools import session
from wiu_addin import templates
from wiu_addin.templates.kit import Results

MANUAL_PICTURES = Path(__file__).parents[1] / "docs/pictures"
_SCREEN_ROWS = 31


def _builders() -> Iterator[tuple[str, Callable[[Results], bytes]]]:
    """By each workbook's place among the workbooks, without the suffix."""
    for found in pkgutil.iter_modules(templates.__path__):
        module = importlib.import_module(f"{templates.__name__}.{found.name}")
        if hasattr(module, "build"):
            yield getattr(module, "FILE", found.name).removesuffix(".xlsx"), module.build
        if getattr(module, "HAS_PORTABLE_EDITION", False):
            yield f"portable/{found.name}", partial(module.build, portable=True)


BUILDERS = dict(_builders())
NAMES = list(BUILDERS)


def build(name: str, results: Results) -> bytes:
    return BUILDERS[name](results)


def draw(book: session.Book, folder: Path, name: str) -> None:
    """A PNG of each sheet's printed page. The manual's show the sheet as it is on the screen."""
    folder.mkdir(parents=True, exist_ok=True)
    shown = [sheet for sheet in book.document.Sheets if sheet.IsVisible]
    stems = [f"{name}-{sheet.Name}".lower().replace(" ", "-").replace("/", "-") for sheet in shown]
    _save_pages(book, [folder / f"{stem}.png" for stem in stems], folder)
    styles = book.document.StyleFamilies.getByName("PageStyles")
    for sheet in (sheet for sheet in shown if sheet.PrintAreas):
        area = sheet.PrintAreas[0]
        area.StartColumn, area.EndRow = 0, _SCREEN_ROWS - 1
        sheet.PrintAreas = (area,)
        page = styles.getByName(sheet.PageStyle)
        page.HeaderIsOn, page.Width, page.Height = False, page.Height, page.Width
    pictures = (MANUAL_PICTURES / f"{stem}.png" for stem in stems)
    _save_pages(book, [path if path.exists() else None for path in pictures], folder)


def _save_pages(book: session.Book, paths: Sequence[Path | None], scratch: Path) -> None:
    pdf = book.save(scratch / "pages.pdf")
    for page, path in enumerate(paths, 1):
        if path:
            options = ["-png", "-r", "120", "-singlefile", "-f", str(page), "-l", str(page)]
            subprocess.run(["pdftoppm", *options, pdf, path.with_suffix("")], check=True)
            picture = Image.open(path)
            trimmed = picture.crop(ImageOps.invert(picture).getbbox())
            ImageOps.expand(trimmed, 12, "white").save(path, optimize=True)
    pdf.unlink()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=NAMES)
    parser.add_argument("--pictures", type=Path, help="also draw each sheet into this folder")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        profile = session.install("soffice", Path(scratch, "profile"))
        with session.start("soffice", profile) as office:
            for name in options.names:
                draft = Path(scratch, "draft.xlsx")
                draft.write_bytes(build(name, {}))
                with office.open(draft) as book:
                    path = session.WORKBOOKS / f"{name}.xlsx"
                    path.parent.mkdir(exist_ok=True)
                    path.write_bytes(build(name, book.sheet_rows()))
                    if options.pictures:
                        draw(book, options.pictures, name)
                print(f"Wrote {path}")


if __name__ == "__main__":
    main()
