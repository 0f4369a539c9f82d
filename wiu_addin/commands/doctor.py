"""`doctor`: what is installed where, and whether it calculates."""

import subprocess
import sys
from pathlib import Path

from wiu_addin import __version__
from wiu_addin.commands.hosts import find_hosts, for_each, no_program, warn_of_active_environment
from wiu_addin.errors import UserError
from wiu_addin.host import PROOF_ANSWER, PROOF_FORMULA, REINSTALL, Host


def doctor(soffice: str | None, profile: Path | None) -> int:
    print(f"wiu-addin {__version__} on Python {sys.version.split()[0]} ({sys.executable})")
    hosts = find_hosts(soffice, profile)
    if not hosts:
        raise UserError(no_program())
    code = for_each(hosts, _examine)
    if code == 0:
        print("All is well.")
    warn_of_active_environment()
    return code


def _examine(host: Host) -> None:
    installed = host.installed()
    print(f"{host.name}:")
    if installed:
        print(f"  add-in {installed.version} in {installed.place}")
        print(f"  its Python: {installed.python}")
        _require_working(installed.python)
    host.require_usable()
    if not installed:
        raise UserError(f"The add-in is not installed in {host.name}, so {REINSTALL}.")
    host.prove()
    print(f"  ={PROOF_FORMULA} gives {PROOF_ANSWER:.4f}, which is right")
    if installed.version != __version__:
        print(f'  "wiu-addin install" would replace it with {__version__}')


def _require_working(python: str) -> None:
    try:
        subprocess.run([python, "-I", "-c", ""], check=True, capture_output=True, timeout=60)
    except (OSError, subprocess.SubprocessError):
        raise UserError(f"The add-in's Python is missing or broken, so {REINSTALL}.") from None
