"""What there is to say about a result, as a code and its values. `reports.sentences` has the words."""

from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any, Self


@dataclass(frozen=True)
class Coded:
    """`values` are plain JSON. Where a code has several sentences, the value `variant` says which."""

    code: str
    values: dict[str, Any] = field(default_factory=dict, kw_only=True, hash=False)

    @classmethod
    def of(cls, key: str, /, **values: object) -> Self:
        """`key` is `code` or `code.variant`. A value that is named like a field of the class fills that field too."""
        code, _, variant = key.partition(".")
        plain = _plain(({"variant": variant} if variant else {}) | values)
        return cls(code, values=plain, **{each.name: plain[each.name] for each in fields(cls) if each.name in plain})


def _plain(value: Any) -> Any:
    if isinstance(value, Coded):
        return {"code": value.code, "values": value.values}
    if isinstance(value, dict):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, date):
        return value.isoformat()
    # NumPy's numbers and arrays, without importing it: `--help` loads this module.
    return value.tolist() if hasattr(value, "tolist") else value
