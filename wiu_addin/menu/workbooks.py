"""New workbooks from the templates."""

from collections.abc import Mapping
from pathlib import Path

from wiu_addin.errors import UserError
from wiu_addin.host import REINSTALL
from wiu_addin.menu import replies
from wiu_addin.templates import finished_workbooks

ANSWER_SHEET = "Answer"
_EXAMPLE_NAMES = "example_cells"


def new(template: str, with_example: bool) -> replies.Reply:
    clear = "" if with_example else _EXAMPLE_NAMES
    return replies.open_template(_path(template), ANSWER_SHEET, clear, {})


def filled(template: str, sheet: str, blocks: Mapping[str, replies.Block]) -> replies.Reply:
    return replies.open_template(_path(template), sheet, _EXAMPLE_NAMES, blocks)


def _path(template: str) -> Path:
    for path in finished_workbooks():
        if path.stem == template:
            return path
    raise UserError(f"The template {template}.xlsx is missing, so {REINSTALL}.")
