"""Keeping our packages apart from a user's modules of the same names.

A script may well have a `reports.py` or a `results.py` beside it. Python then gives that file to everyone who imports
the name, us included. So a package whose name is taken is loaded as `ascertain._reports`, and the import statements in
our own modules, and nobody else's, are sent there. Where no name is taken, nothing here has any effect.
"""

import builtins
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

PACKAGES = (
    *("flows", "tasks", "mail", "reports", "templates", "expectations"),
    *("runs", "results", "intake", "register", "estimation"),
)


def _start_of(package: str) -> Path:
    return Path(__file__).resolve().parent.parent / package / "__init__.py"


def _is_taken(package: str) -> bool:
    if package in sys.modules:
        origin = getattr(sys.modules[package], "__file__", None)
    else:
        origin = getattr(find_spec(package), "origin", None)
    return origin is None or Path(origin).resolve() != _start_of(package).resolve()


_ALIASES = {package: f"ascertain._{package}" for package in PACKAGES if _is_taken(package)}


def own_name(module: str) -> str:
    """The name under which a module of ours is loaded."""
    package, dot, rest = module.partition(".")
    return _ALIASES.get(package, package) + dot + rest


def _own_import(
    name: str, scope: Any = None, local: Any = None, fromlist: Sequence[str] = (), level: int = 0
) -> ModuleType:
    package = name.partition(".")[0]
    if level or package not in _ALIASES:
        return builtins.__import__(name, scope, local, fromlist, level)
    module = builtins.__import__(own_name(name), scope, local, fromlist)
    return module if fromlist else sys.modules[_ALIASES[package]]


class _Loader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__builtins__"] = vars(builtins) | {"__import__": _own_import}
        super().exec_module(module)


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        package = name.partition(".")[0]
        if package in _ALIASES or package not in ("ascertain", *PACKAGES):
            return None
        if name in _ALIASES.values():
            spec = spec_from_file_location(name, _start_of(name.removeprefix("ascertain._")))
        else:
            spec = PathFinder.find_spec(name, path)
        if spec and spec.origin:
            spec.loader = _Loader(name, spec.origin)
        return spec


if _ALIASES:
    sys.meta_path.insert(0, _Finder())
