"""How complete is a disease register? Capture-recapture, as a routine audit.

The names here are the public Python API. Each is imported on first use, which keeps the command line quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ascertain.own_packages import own_name

if TYPE_CHECKING:
    from ascertain.auditing import Audit, audit
    from ascertain.checking import Checked, check
    from ascertain.estimating import Estimates, estimate
    from ascertain.list_delays import Delays, delays
    from estimation.errors import InputError
    from register.quality import QualityError

__all__ = [
    "Audit",
    "Checked",
    "Delays",
    "Estimates",
    "InputError",
    "QualityError",
    "audit",
    "check",
    "delays",
    "estimate",
]

_HOMES = {
    "Audit": "ascertain.auditing",
    "audit": "ascertain.auditing",
    "Checked": "ascertain.checking",
    "check": "ascertain.checking",
    "Delays": "ascertain.list_delays",
    "delays": "ascertain.list_delays",
    "Estimates": "ascertain.estimating",
    "estimate": "ascertain.estimating",
    "InputError": "estimation.errors",
    "QualityError": "register.quality",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("ascertain")
    if name not in _HOMES:
        raise AttributeError(f"module 'ascertain' has no attribute {name!r}")
    return getattr(import_module(own_name(_HOMES[name])), name)


def __dir__() -> list[str]:
    return __all__
