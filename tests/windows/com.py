"""Calls a COM object as VBA does, with its types and array bounds. pywin32 cannot send an error."""

import ctypes
import itertools
from ctypes import POINTER, byref, c_long, c_uint, c_ushort, c_void_p

import pythoncom as com
from pyopenvba.interpreter._objects import VBAObject
from pyopenvba.interpreter._values import (
    EMPTY,
    MISSING,
    VBAArray,
    VBAErrorValue,
    VBAInt,
    error,
)

from tests.excel.harness.values import to_com

_automation = ctypes.WinDLL("oleaut32")
_automation.SysAllocString.restype = _automation.SafeArrayCreate.restype = c_void_p
_ARRAY, _REFERENCE = (flag | com.VT_VARIANT for flag in (com.VT_ARRAY, com.VT_BYREF))
_NO_INTERFACE = (ctypes.c_byte * 16)()
_ADD_REFERENCE, _GET_IDS_OF_NAMES, _INVOKE = 1, 5, 6


class _Content(ctypes.Union):
    _fields_ = (("real", ctypes.c_double), ("whole", c_long), ("pointers", c_void_p * 2))


class Variant(ctypes.Structure):
    _fields_ = (("kind", c_ushort), ("reserved", c_ushort * 3), ("content", _Content))

    @classmethod
    def of(cls, value):
        def made(kind, **content):
            return cls(kind, content=_Content(**content))

        if isinstance(value, VBAArray):
            return made(_ARRAY, pointers=(_safe_array(value),))
        if isinstance(value, str):
            return made(com.VT_BSTR, pointers=(_automation.SysAllocString(value),))
        if isinstance(value, bool):
            return made(com.VT_BOOL, whole=-value)
        if value is MISSING or isinstance(value, VBAErrorValue):
            return made(com.VT_ERROR, whole=to_com(value))
        if isinstance(value, VBAInt):
            return made(com.VT_I4, whole=value)
        return made(com.VT_EMPTY) if value is EMPTY else made(com.VT_R8, real=value)

    def taken(self):
        """Its value for the VBA. A type that our server should never send is a KeyError."""
        content, pointer = self.content, c_void_p(self.content.pointers[0])
        value = {
            com.VT_EMPTY: lambda: EMPTY,
            com.VT_R8: lambda: content.real,
            com.VT_I4: lambda: VBAInt(content.whole, "Long"),
            com.VT_BSTR: lambda: ctypes.wstring_at(pointer) if pointer else "",
            com.VT_DISPATCH: lambda: _Dispatch(pointer),
            _ARRAY: lambda: _vba_array(pointer),
        }[self.kind]()
        _automation.VariantClear(byref(self))
        return value


class _Parameters(ctypes.Structure):
    _fields_ = (("given", c_void_p), ("named", c_void_p), ("count", c_uint), ("names", c_uint))


class _Dispatch(VBAObject):
    def __init__(self, pointer):
        self._pointer = pointer
        self._call(_ADD_REFERENCE)

    def vba_get(self, name, args=(), named=None):
        member, result, fault = c_long(), Variant(), (c_void_p * 8)()
        self._call(
            _GET_IDS_OF_NAMES, _NO_INTERFACE, byref(ctypes.c_wchar_p(name)), 1, 0, byref(member)
        )
        values = [Variant.of(value) for value in reversed(args)]
        references = (Variant * len(values))(
            *(
                Variant(_REFERENCE, content=_Content(pointers=(ctypes.addressof(v),)))
                for v in values
            )
        )
        parameters = _Parameters(ctypes.addressof(references), None, len(values), 0)
        how = com.DISPATCH_METHOD | com.DISPATCH_PROPERTYGET
        self._call(
            _INVOKE,
            member.value,
            _NO_INTERFACE,
            0,
            how,
            byref(parameters),
            byref(result),
            fault,
            None,
        )
        return result.taken()

    def _call(self, position, *arguments):
        methods = ctypes.cast(self._pointer, POINTER(POINTER(c_void_p))).contents
        signature = ctypes.WINFUNCTYPE(c_long, *[c_void_p] * (1 + len(arguments)))
        code = signature(methods[position])(self._pointer, *arguments)
        if code < 0:
            raise error(code, "Automation error")


def _subscripts(bounds):
    """In the order of a VBA array's items: the first runs fastest."""
    ranges = (range(low, high + 1) for low, high in reversed(bounds))
    return ((c_long * len(bounds))(*reversed(place)) for place in itertools.product(*ranges))


def _safe_array(array):
    sizes = [number for low, high in array.bounds for number in (high - low + 1, low)]
    made = _automation.SafeArrayCreate(com.VT_VARIANT, array.dimensions, (c_long * 4)(*sizes))
    for place, item in zip(_subscripts(array.bounds), array.items, strict=True):
        _automation.SafeArrayPutElement(c_void_p(made), place, byref(Variant.of(item)))
    return made


def _vba_array(pointer):
    bounds, items = [], []
    for dimension in range(1, _automation.SafeArrayGetDim(pointer) + 1):
        low, high = c_long(), c_long()
        _automation.SafeArrayGetLBound(pointer, dimension, byref(low))
        _automation.SafeArrayGetUBound(pointer, dimension, byref(high))
        bounds.append((low.value, high.value))
    for place in _subscripts(bounds):
        item = Variant()
        _automation.SafeArrayGetElement(pointer, place, byref(item))
        items.append(item.taken())
    return VBAArray(bounds, items=items)
