"""The process that computes for Excel: xlwings' COM server, with limits on how long Excel waits.

The xlwings DLL freezes Excel for two minutes while a server lives but cannot be reached. It gives
up at once on one that has ended, so this one ends itself.
"""

import importlib
import os
import threading
from typing import Any, ClassVar

LOADING_SECONDS = 60
# The DLL looks for the server ten times a second.
UNREACHED_SECONDS = 10


def main(class_id: str) -> None:
    try:
        _serve(class_id)
    finally:
        # Without exit handlers, since xlwings has one that ends other Excel processes.
        os._exit(0)


def _serve(class_id: str) -> None:
    loading = _end_after(LOADING_SECONDS)
    importlib.import_module("wiu_addin.udfs")
    clicks = importlib.import_module("wiu_addin.excel.clicks")
    com_server = importlib.import_module("xlwings.com_server")
    loading.cancel()
    unreached = _end_after(UNREACHED_SECONDS)

    class Server(com_server.XLPython):  # type: ignore[misc,name-defined]
        _public_methods_: ClassVar = ["CallUDF", "Menu"]

        def __init__(self) -> None:
            unreached.cancel()

        def Menu(self, request: str, given: tuple[Any, ...]) -> Any:
            return clicks.answer(request, given)

    vars(com_server)["XLPython"] = Server
    com_server.serve(class_id)


def _end_after(seconds: float) -> threading.Timer:
    timer = threading.Timer(seconds, os._exit, [1])
    timer.start()
    return timer
