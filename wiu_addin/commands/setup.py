"""`install` and `uninstall`."""

import shutil
import sys
from pathlib import Path

from wiu_addin import places
from wiu_addin.commands.delivery import Outcome, copy_templates
from wiu_addin.commands.hosts import find_hosts, for_each, no_program, warn_of_active_environment
from wiu_addin.functions.common import ARTICLE_VALUES
from wiu_addin.host import PROOF_ANSWER, PROOF_FORMULA, Host
from wiu_addin.runtime import Runtime
from wiu_addin.stats import NormalGamma


def install(soffice: str | None, profile: Path | None, workbooks: Path | None) -> int:
    def into(host: Host) -> None:
        host.require_usable()
        print(f"Installing into {host.name}...")
        host.install(Runtime.current())
        print(f"{host.name} calculates ={PROOF_FORMULA} as {PROOF_ANSWER:.4f}.")

    hosts = find_hosts(soffice, profile)
    code = for_each(hosts, into)
    folder = workbooks or places.workbooks_folder()
    if code:
        # Newer templates must wait for the add-in that they need.
        if not any(folder.glob("*.xlsx")):
            copy_templates(folder)
        return code
    deliveries = copy_templates(folder)
    print(f"\n{_article_result()}\n")
    for delivery in deliveries:
        if delivery.outcome in (Outcome.REPLACED, Outcome.BESIDE):
            print(delivery)
    print(f"The workbooks are in {folder}. Those in its portable folder need no add-in.")
    first = next(d.newest for d in deliveries if d.target == folder / "sequential_updating.xlsx")
    print(f"Open {first.name} and type a measurement." if hosts else no_program())
    if hosts:
        warn_of_active_environment()
    return 0


def uninstall(soffice: str | None, profile: Path | None) -> int:
    def remove(host: Host) -> None:
        host.require_usable()
        host.uninstall()
        print(f"Removed the add-in from {host.name}.")

    hosts = [host for host in find_hosts(soffice, profile) if host.installed()]
    if for_each(hosts, remove):
        return 1
    if not hosts:
        print("The add-in is not installed in any spreadsheet program.")
    if not (soffice or profile):  # else other profiles may still need the environment
        _remove_environments()
    print("Your workbooks are untouched.")
    return 0


def _article_result() -> str:
    posterior = NormalGamma().update(ARTICLE_VALUES)
    mean = posterior.true_mean()
    lower, upper = mean.interval()
    return (
        f"From the article's seven values ({', '.join(f'{v:g}' for v in ARTICLE_VALUES)}):\n"
        f"  the true mean is about {mean.mu:.2f}, and 95% surely between {lower:.2f} and "
        f"{upper:.2f};\n  it is {mean.probability(50):.1%} sure that the true mean is below 50."
    )


def _remove_environments() -> None:
    if places.is_our_command_link():
        places.command_link().unlink()
    folder = places.environments_folder()
    if not folder.exists():
        return
    shutil.rmtree(folder, ignore_errors=True)
    if folder.exists():  # Windows does not let a running program delete itself
        print(f"Delete {folder} by hand to finish.", file=sys.stderr)
    else:
        print("Removed the add-in's own Python environment.")
        if not any(folder.parent.iterdir()):
            folder.parent.rmdir()
