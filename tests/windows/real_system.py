"""For the VBA harness: the real Windows, xlwings DLL and COM, where VBA's runtime would be."""

import ctypes
from ctypes import wintypes

from tests.excel.harness.system import System
from tests.windows.com import Variant

_kernel = ctypes.WinDLL("kernel32")
_kernel.LoadLibraryW.restype = wintypes.HMODULE
_END = -1


class RealSystem(System):
    code_page = "mbcs"

    def __init__(self):
        super().__init__()
        self.starts = []

    def close(self):
        for command in self.starts:
            self._activate(command, _END)

    def GetFileAttributesW(self, path):
        return _kernel.GetFileAttributesW(self.at(path).get())

    def GetShortPathNameW(self, path, buffer, size):
        short = ctypes.create_unicode_buffer(size)
        length = _kernel.GetShortPathNameW(self.at(path).get(), short, int(size))
        self.at(buffer).set(short[:])
        return length

    def LoadLibraryW(self, path):
        self._library = self.at(path).get()
        return _kernel.LoadLibraryW(self._library) or 0

    def XLPyDLLActivateAuto(self, result, command, mode):
        if command not in self.starts:
            self.starts.append(command)
        code, answer = self._activate(command, int(mode))
        result.set(answer)
        return code

    def _activate(self, command, mode):
        variant, activate = Variant(), ctypes.WinDLL(self._library).XLPyDLLActivateAuto
        code = activate(ctypes.byref(variant), command.encode("mbcs", "replace"), mode)
        return code, variant.taken()
