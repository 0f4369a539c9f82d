"""Lets xlwings' own Windows code run anywhere. Only COM, the registry and ctypes are faked."""

import atexit
import ctypes
import importlib
import sys
from contextlib import nullcontext
from functools import cache
from types import SimpleNamespace
from unittest.mock import MagicMock, patch

import xlwings

from wiu_addin.cells.values import RANGE_TYPES, CellError, rows_of

OMITTED = -2147352572
# From Microsoft's XlCVError list, as COM hands them over.
COM_ERRORS = {
    "#DIV/0!": -2146826281,
    "#N/A": -2146826246,
    "#NUM!": -2146826252,
    "#VALUE!": -2146826273,
    "#REF!": -2146826265,
    "#SPILL!": -2146826243,
    "#CALC!": -2146826238,
}
_MODULES = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com"
    " win32com.client win32com.server win32com.server.dispatcher win32com.server.policy"
    " win32com.server.util"
)


@cache
def udf_server():
    """xlwings' COM server object, with wiu_addin.udfs loaded under the real decorators."""
    if sys.platform != "win32":
        _fake_pywin32()
        windows_parts = {name: MagicMock() for name in ("oledll", "windll", "PyDLL")}
        with patch.multiple(ctypes, create=True, **windows_parts):
            windows = importlib.import_module("xlwings._xlwindows")
            udfs = importlib.import_module("xlwings.udfs")
        atexit.unregister(windows.cleanup)
        xlwings.engines.add(xlwings.Engine(impl=windows.engine))
        xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    importlib.reload(importlib.import_module("wiu_addin.udfs"))
    return importlib.import_module("xlwings.com_server").XLPython()


def _fake_pywin32():
    for name in _MODULES.split():
        sys.modules[name] = MagicMock(name=name)
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(sys.modules[parent], child, sys.modules[name])
    types, client = sys.modules["pywintypes"], sys.modules["win32com.client"]
    types.TimeType, types.com_error = type("TimeType", (), {}), type("com_error", (Exception,), {})
    types.IID, sys.modules["pythoncom"].__file__ = str, "pythoncom.dll"
    client.CDispatch, client.DispatchBaseClass = type("CDispatch", (), {}), type("Base", (), {})
    sys.modules["win32com.server.util"].unwrap.side_effect = ValueError


def com_value(cells):
    """What Value2 gives for these cells."""
    if isinstance(cells, RANGE_TYPES):
        rows = tuple(tuple(map(com_value, row)) for row in rows_of(cells))
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows
    if isinstance(cells, CellError):
        return COM_ERRORS[cells.code]
    return float(cells) if type(cells) is int else cells


def com_range(cells, areas=1):
    udf_server()
    reference = MagicMock(Value2=com_value(cells), Areas=SimpleNamespace(Count=areas))
    iid = sys.modules["pywintypes"].IID("{00020846-0000-0000-C000-000000000046}")
    reference._oleobj_.GetTypeInfo().GetTypeAttr().iid = iid
    return reference


def call_udf(name, *arguments):
    """As the VBA does, with the answer as rows."""
    server = udf_server()
    declared = getattr(sys.modules["wiu_addin.udfs"], name).__xlfunc__["args"]
    omitted = [OMITTED for argument in declared[len(arguments) :] if not argument["vararg"]]
    result = server.CallUDF("wiu_addin.udfs", name, (*arguments, *omitted))
    if not isinstance(result, list):
        return [[result]]
    return result if isinstance(result[0], list) else [result]


class Registry:
    """The part of `winreg` that the installer uses."""

    HKEY_CLASSES_ROOT, HKEY_CURRENT_USER, HKEY_LOCAL_MACHINE = "classes", "user", "machine"
    REG_SZ = 1

    def __init__(self, keys):
        self.keys = keys

    def QueryValue(self, root, key):
        if (root, key) not in self.keys:
            raise FileNotFoundError
        return self.keys[root, key][""]

    def OpenKey(self, root, key):
        if (root, key) not in self.keys:
            raise FileNotFoundError
        return self.CreateKey(root, key)

    def CreateKey(self, root, key):
        return nullcontext(self.keys.setdefault((root, key), {}))

    def DeleteKey(self, root, key):
        if self.keys.pop((root, key), None) is None:
            raise FileNotFoundError

    def QueryInfoKey(self, key):
        return 0, len(key), 0

    def EnumValue(self, key, index):
        return *list(key.items())[index], self.REG_SZ

    def SetValueEx(self, key, name, _reserved, _kind, value):
        key[name] = value

    def DeleteValue(self, key, name):
        del key[name]
