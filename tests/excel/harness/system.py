"""What the VBA calls outside Excel: Windows, and the xlwings DLL with our server behind it."""

import os

from pyopenvba.interpreter._objects import VBAObject
from pyopenvba.interpreter._values import error

from tests.excel.fake_windows import udf_server
from tests.excel.harness.values import from_com, to_com
from wiu_addin.excel import clicks

_FAILED = -0x7FFFBFFB
_CALL_FAILED = -0x7FF8F942


class _Remote(VBAObject):
    """A COM object whose methods are those of `invoke(name, *arguments)`."""

    def __init__(self, invoke):
        self._invoke = invoke

    def vba_get(self, name, args=(), named=None):
        return from_com(self._invoke(name, *map(to_com, args)))


class System:
    """The parts that need no Windows. A pointer is a number that stands for a variable."""

    code_page = "cp1252"

    def __init__(self):
        self.settings, self.pointers, self.messages, self.answers = {}, [], [], []

    def StrPtr(self, variable):
        self.pointers.append(variable)
        return len(self.pointers)

    def at(self, pointer):
        return self.pointers[int(pointer) - 1]

    def MessageBoxW(self, _window, text, _title, _style):
        self.messages.append(self.at(text).get())
        return self.answers.pop(0) if self.answers else 1

    def StrConv(self, text, _direction):
        return text.encode(self.code_page, "replace").decode(self.code_page)

    def GetSetting(self, *key):
        return self.settings.get(key, "")

    def SaveSetting(self, *key_and_setting):
        self.settings[key_and_setting[:-1]] = key_and_setting[-1]


class FakeSystem(System):
    """The DLL as its source reads, with xlwings' server object in this process.

    As seen under Wine, a command line whose server has ended never starts another.
    """

    def __init__(self):
        super().__init__()
        self.starts, self.calls, self.ended = [], [], set()
        self.has_library = True
        self.before_start = self.before_call = lambda: None
        """Each may return the DLL's complaint, or a reason for the call to fail."""

    def end_python(self):
        self.ended.update(self.starts)

    def GetFileAttributesW(self, path):
        return 0 if os.path.exists(self.at(path).get()) else -1

    def LoadLibraryW(self, _path):
        return int(self.has_library)

    def GetShortPathNameW(self, path, buffer, size):
        short = self.at(path).get().encode("ascii", "replace").decode().replace("?", "~")
        self.at(buffer).set(short.ljust(size, "\0"))
        return len(short)

    def XLPyDLLActivateAuto(self, result, command, mode):
        if mode == -1:
            self.ended.add(command)
            return 0
        if command not in self.starts:
            self.starts.append(command)
            if complaint := self.before_start():
                self.ended.add(command)
                result.set(f"{complaint}\nCommand: {command}\nWorking Dir: <unspecified>")
                return _FAILED
        result.set(_Remote(lambda *call: self._invoke(command, *call)))
        return 0

    def _invoke(self, command, member, *arguments):
        if self.before_call() or command in self.ended:
            raise error(_CALL_FAILED, "Automation error\nThe remote procedure call failed.")
        self.calls.append(arguments)
        result = {"CallUDF": udf_server().CallUDF, "Menu": clicks.answer}[member](*arguments)
        return result[0] if isinstance(result, tuple) else result  # as pywin32 does
