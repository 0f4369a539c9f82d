"""What keeps Excel from starting or reaching any Python, so that installing again cannot help."""

import os
from pathlib import Path
from typing import Any

_WAY_ROUND = "or use the portable workbooks, which need no add-in"
STORE_EXCEL = (
    "Excel from the Microsoft Store cannot reach the add-in's Python, so install Office from "
    f"office.com instead, {_WAY_ROUND}."
)
DEFENDER = (
    'Microsoft Defender\'s rule "Block all Office applications from creating child processes" '
    "keeps Excel from starting the add-in's Python, so ask your administrator for an exclusion, "
    f"{_WAY_ROUND}."
)

_STORE_PACKAGE = "Packages/Microsoft.Office.Desktop_8wekyb3d8bbwe"
_CHILD_PROCESS_RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_BLOCK, _WARN = "1", "6"
_RULES = r"Windows Defender Exploit Guard\ASR\Rules"
# As set by group policy, by Intune and on the computer itself.
_RULE_KEYS = (
    rf"SOFTWARE\Policies\Microsoft\Windows Defender\{_RULES}",
    r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager",
    rf"SOFTWARE\Microsoft\Windows Defender\{_RULES}",
)


def has_store_office() -> bool:
    return (
        "LOCALAPPDATA" in os.environ and Path(os.environ["LOCALAPPDATA"], _STORE_PACKAGE).is_dir()
    )


def find_obstacle(registry: Any) -> str | None:
    """Only for explaining a failure: an exclusion, or a second Office, may let the add-in work."""
    states = (_rules_in(registry, key).get(_CHILD_PROCESS_RULE) for key in _RULE_KEYS)
    if next(filter(None, states), None) in (_BLOCK, _WARN):
        return DEFENDER
    return STORE_EXCEL if has_store_office() else None


def values_of(registry: Any, key: Any) -> dict[str, Any]:
    count = registry.QueryInfoKey(key)[1]
    return dict(registry.EnumValue(key, index)[:2] for index in range(count))


def _rules_in(registry: Any, path: str) -> dict[str, str]:
    """A value for each rule, or from Intune one value with them all: `id=1|id=2`."""
    try:
        with registry.OpenKey(registry.HKEY_LOCAL_MACHINE, path) as key:
            values = values_of(registry, key)
    except OSError:
        return {}
    listed = (rule.partition("=")[::2] for rule in str(values.get("ASRRules", "")).split("|"))
    return {rule.strip("{} ").lower(): str(state) for rule, state in (*values.items(), *listed)}
