"""Processes that a test has started, held by a handle."""

import win32api
import win32con
import win32event

from wiu_addin.runtime import Runtime


class Process:
    def __init__(self, process_id):
        access = win32con.PROCESS_TERMINATE | win32con.SYNCHRONIZE
        self._handle = win32api.OpenProcess(access, False, process_id)

    def ends_within(self, seconds):
        return win32event.WaitForSingleObject(self._handle, seconds * 1000) == 0

    def end(self):
        if not self.ends_within(0):
            win32api.TerminateProcess(self._handle, 1)
        assert self.ends_within(30)


def runtime_that_first_runs(code, folder):
    """The server's Python leaves its process id in `folder / "id"`, then runs `code`."""
    note = f"import os, sys\nopen({str(folder / 'id')!a}, 'w').write(str(os.getpid()))\n"
    (folder / "first.py").write_text(note + code)
    (folder / "first.pth").write_text(".\nimport first\n")
    runtime = Runtime.current()
    return runtime._replace(paths=(*runtime.paths, str(folder)))
