"""Puts the workbooks in a user's folder. A file is replaced only if it is just as we wrote it."""

import contextlib
import hashlib
import os
from collections.abc import Callable
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from wiu_addin import __version__, files
from wiu_addin.errors import UserError
from wiu_addin.templates import finished_workbooks, portable_workbooks

# The SHA-256 of every workbook that was released. Add those of each release.
RELEASED = {
    "1c0bd713d4fe52d557d701efda0534574bb7206fe6fcdc0d65ca7a6b11a22e95": "compare_groups.xlsx",
    "82e3f2f940ea9fad498d6c71e9da6a543dbea4ba3613e227e35ddd6667ac242f": "gibbs_sampling.xlsx",
    "2a9d11f450d9c79810e22f90ee5ae6655aa39970ea54e0cf4885a42df1129620": "sd_estimators.xlsx",
    "db694d13b8c5c0c4edca9250c099013d06018a525e791d26f07b65e0de05c907": "self_check.xlsx",
    "9737c49b0ec40be250b6d8cffb939aa8e4689aac9098529c5e8bed5be81188a5": "sequential_updating.xlsx",
}
_DIGEST_LENGTH = 64
_STAMP_SIZE = (2 * _DIGEST_LENGTH).to_bytes(2, "little")


class Outcome(Enum):
    WRITTEN = "Wrote {target}"
    CURRENT = "Kept {target}, which is up to date."
    REPLACED = "Replaced {target}, which you had not changed, by the new one."
    BESIDE = "Kept your {target}, and wrote the new one beside it as {newest.name}"
    BESIDE_ALREADY = "Kept your {target} and {newest.name}"


class Delivery(NamedTuple):
    target: Path
    outcome: Outcome
    newest: Path
    """Where this version's workbook is."""

    def __str__(self) -> str:
        return self.outcome.value.format(target=self.target, newest=self.newest)


def copy_templates(folder: Path) -> list[Delivery]:
    places = ((folder, finished_workbooks()), (folder / "portable", portable_workbooks()))
    return [_copy(source, place / source.name) for place, sources in places for source in sources]


def write_twin(source: Path, target: Path, convert: Callable[[Path], bytes]) -> Delivery:
    """No two conversions give the same bytes, so a twin bears a stamp, which saving removes.

    It is the archive's comment: the digests of all that comes before it, and of the source.
    """
    origin = _digest(source.read_bytes()).encode()

    def stamped() -> bytes:
        archive = convert(source).removesuffix(b"\0\0")  # the size of its empty comment
        return archive + _STAMP_SIZE + _digest(archive).encode() + origin

    old = _content(target)
    archive, stamp = old[: -2 - 2 * _DIGEST_LENGTH], old[-2 * _DIGEST_LENGTH :]
    is_untouched = stamp.startswith(_digest(archive).encode())
    return _deliver(target, stamped, is_untouched and stamp.endswith(origin), is_untouched)


def _copy(source: Path, target: Path) -> Delivery:
    new, old = source.read_bytes(), _content(target)
    return _deliver(target, lambda: new, old == new, RELEASED.get(_digest(old)) == target.name)


def _deliver(
    target: Path, content: Callable[[], bytes], is_current: bool, is_untouched: bool
) -> Delivery:
    if not os.path.lexists(target):
        files.write(target, content())
        return Delivery(target, Outcome.WRITTEN, target)
    if is_current:
        return Delivery(target, Outcome.CURRENT, target)
    if is_untouched and not target.is_symlink():
        with contextlib.suppress(UserError):  # Windows does not let go of a file that is open
            files.write(target, content(), replace=True)
            return Delivery(target, Outcome.REPLACED, target)
    beside = target.with_stem(f"{target.stem}-{__version__}")
    if os.path.lexists(beside):
        return Delivery(target, Outcome.BESIDE_ALREADY, beside)
    files.write(beside, content())
    return Delivery(target, Outcome.BESIDE, beside)


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError:
        return b""


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
