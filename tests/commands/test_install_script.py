"""What install.py says before it fetches anything."""

import os
import subprocess
import sys

import pytest

from tests.helpers import ROOT


@pytest.fixture
def install(tmp_path):
    """Runs install.py after `pretence`, for a user called Łucja. Every program it starts fails."""
    home = tmp_path / "Łucja"

    def run(pretence=""):
        code = (
            "import runpy, shutil, subprocess, sys, sysconfig\n"
            "subprocess.run = lambda command, **_: subprocess.CompletedProcess(command, 1, b'')\n"
            f"{pretence}\nrunpy.run_path('install.py', run_name='__main__')"
        )
        folders = dict.fromkeys(("XDG_DATA_HOME", "LOCALAPPDATA"), str(home))
        done = subprocess.run(
            [sys.executable, "-c", code],
            cwd=ROOT,
            env=os.environ | folders | {"PYTHONIOENCODING": "cp1252"},
            capture_output=True,
            encoding="cp1252",
        )
        (sentence,) = done.stderr.splitlines()
        assert done.returncode == 1
        return done.stdout, sentence

    return run


def test_a_letter_outside_the_pipes_code_page(install):
    output, _ = install()
    assert "?ucja" in output


@pytest.mark.parametrize(
    ("platform", "bits", "cause", "cure"),
    [
        ("win32", 32, "32-bit", "Windows installer (64-bit)"),
        ("win-arm64", 64, "ARM64", "Windows installer (64-bit)"),
        ("linux-i686", 32, "32-bit", "get a 64-bit one"),
    ],
)
def test_a_python_that_cannot_work_is_told_which_to_fetch(install, platform, bits, cause, cure):
    output, sentence = install(
        f"sysconfig.get_platform = lambda: {platform!r}; sys.maxsize = 2**{bits - 1} - 1"
    )
    assert cause in sentence
    assert cure in sentence
    assert output == ""


@pytest.mark.parametrize("platform", ["linux", "darwin", "win32"])
def test_only_linux_is_sent_to_apt(install, platform):
    _, sentence = install(f"sysconfig.get_config_vars(); sys.platform = {platform!r}")
    assert sentence.startswith("This Python cannot make an environment")
    assert ("apt" in sentence) == (platform == "linux")
