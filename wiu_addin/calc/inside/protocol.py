"""What passes between the office and the computing side: error values, and framed messages."""

from __future__ import annotations

import pickle
import struct
from typing import IO, Any

# The worker's first words. Anything that its Python printed earlier is skipped.
GREETING = b"wiu-addin worker 1\n"
# The variable with the office's process id. On Windows a launcher stands between the two.
OFFICE_PROCESS = "WIU_OFFICE_PROCESS"

CALC_ERRORS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#N/A": 32767,
    "#DIV/0!": 532,
    "#NAME?": 525,
    "#NULL!": 521,
    "#REF!": 524,
}


def _nan_with(payload: int) -> float:
    """Calc shows a quiet NaN as the error whose number is in its low bits."""
    return float(struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | payload))[0])


ERROR_VALUES = {name: _nan_with(number) for name, number in CALC_ERRORS.items()}


def send(stream: IO[bytes], message: Any) -> None:
    body = pickle.dumps(message, 4)
    stream.write(len(body).to_bytes(8, "little") + body)
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    header = stream.read(8)
    size = int.from_bytes(header, "little")
    body = stream.read(size)
    if len(header) < 8 or len(body) < size:
        raise EOFError
    return pickle.loads(body)
