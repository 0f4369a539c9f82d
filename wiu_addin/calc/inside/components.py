"""The UNO objects that Calc asks for: the worksheet functions, the job on opening, the menu."""

from __future__ import annotations

import functools
import json
import os
from typing import Any

import unohelper

from .link import Link
from .protocol import MENU

with open(os.path.join(os.path.dirname(__file__), "settings.json"), encoding="utf-8") as _file:
    SETTINGS = json.load(_file)


@functools.lru_cache
def _link() -> Link:
    return Link(SETTINGS)


def create_functions(context: Any) -> Any:
    return _functions_class()()


@functools.lru_cache
def _functions_class() -> type:
    from com.sun.star.lang import XServiceName
    from org.wiuaddin import XFunctions

    link = _link()

    def method(name: str) -> Any:
        def plain(self: Any, *given: Any) -> Any:
            return link.evaluate(name, given)

        def adapted(self: Any, *given: Any) -> Any:
            rows = link.evaluate(name, given[:-1] + given[-1] if takes_rest else given)
            return rows[0][0] if gives_text else rows

        takes_rest, gives_text = name in SETTINGS["take_rest"], name in SETTINGS["give_text"]
        return adapted if takes_rest or gives_text else plain

    members = {name: method(name) for name in SETTINGS["names"]}
    members["getServiceName"] = lambda self: SETTINGS["service"]
    return type("Functions", (unohelper.Base, XFunctions, XServiceName), members)


def create_job(context: Any) -> Any:
    from .opening import OnOpen

    return OnOpen(context, SETTINGS["names"])


def create_menu(context: Any) -> Any:
    from .menu import Dialogs, Menu

    def serve(*request: Any) -> Any:
        return _link().evaluate(MENU, request)

    return Menu(context, SETTINGS, serve, Dialogs(context, SETTINGS["menu_title"]))
