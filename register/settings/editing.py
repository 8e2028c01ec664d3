"""Changing a few settings in `register.yaml`, and keeping its comments and all its other keys."""

import io
import re
from collections import Counter
from collections.abc import Mapping
from copy import deepcopy
from difflib import SequenceMatcher
from itertools import product
from pathlib import Path
from typing import Any

import yaml
from ruamel.yaml import YAML, YAMLError
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.nodes import ScalarNode
from ruamel.yaml.resolver import VersionedResolver
from ruamel.yaml.scalarstring import DoubleQuotedScalarString

from estimation.errors import InputError
from register.atomic import replace_file
from register.settings.document import decoded, read_document
from register.settings.load import settings_from

Changes = Mapping[str, Any]
"""The new value of each key, such as `columns.unit`. None takes the key out."""


def edit_settings(file: Path, changes: Changes) -> None:
    """The file stays as it is unless the result reads back as meant, and has no mistake that it had not before."""
    content = file.read_bytes()
    before = read_document(content, file.name).values
    meant = changed(before, changes)
    if meant == before:
        return
    if mistakes := [text for text in _mistakes(meant, file) if text not in _mistakes(before, file)]:
        raise InputError(*mistakes)
    text = decoded(content, file.name)
    try:
        edited = _rewritten(text.replace("\r\n", "\n"), before, meant)
        edited = edited.replace("\n", "\r\n") if "\r\n" in text else edited
        faithful = read_document(edited.encode(), file.name).values == meant
    except (YAMLError, yaml.YAMLError, InputError, KeyError, UnicodeError):
        faithful = False
    if not faithful:
        raise InputError(
            f"{file.name} was left as it is, because `{'` and `'.join(changes)}` could not be changed alone. "
            "It may share a value with another key (&name, *name), or have a key twice. Change it in an editor."
        )
    mode = file.stat().st_mode
    replace_file(file, edited.encode(), private=True)
    file.chmod(mode)


def changed(values: dict[str, Any], changes: Changes) -> dict[str, Any]:
    """The plain values of a settings file, as they would be after the changes."""
    values = deepcopy(values)
    for key, value in changes.items():
        *groups, last = key.split(".")
        group = values
        for name in groups:
            if value is not None and not isinstance(group.get(name), dict):
                group[name] = {}
            group = group[name] if isinstance(group.get(name), dict) else {}
        if value is None:
            group.pop(last, None)
        else:
            group[last] = _as_read(value)
    return values


def _as_read(value: Any) -> Any:
    """As `read_document` would give it, which leaves truth values as words and takes no-break spaces for spaces."""
    if isinstance(value, Mapping):
        return {_as_read(str(key)): _as_read(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_as_read, value))
    if isinstance(value, str):
        return value.replace("\u00a0", " ")
    return str(value).lower() if isinstance(value, bool) else value


def _mistakes(values: dict[str, Any], file: Path) -> tuple[str, ...]:
    try:
        settings_from(values, file)
    except InputError as error:
        return error.problems
    return ()


class _AsWritten(VersionedResolver):
    """Takes each bare word for text, so that 010, TRUE and 1e3 are written again just so."""

    def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
        special = kind is not ScalarNode or value in ("", "<<")
        return super().resolve(kind, value, implicit) if special else self.DEFAULT_SCALAR_TAG


def _round_trip(indent: int = 2, dash: int = 2) -> YAML:
    editor = YAML()
    editor.Resolver, editor.preserve_quotes, editor.width = _AsWritten, True, 10**6
    editor.indent(mapping=indent, sequence=dash + 2, offset=dash)
    return editor


def _dumped(tree: Any, editor: YAML) -> str:
    editor.dump(tree, stream := io.StringIO())
    return stream.getvalue()


def _rewritten(text: str, before: dict[str, Any], meant: dict[str, Any]) -> str:
    # The library keeps all but the indentation, so the one is taken that gives back most of the file's own lines.
    lines, tree = set(text.splitlines()), _round_trip().load(text)
    editors = [_round_trip(indent, dash) for indent, dash in product((2, 4), (2, 0, 4))]
    editor = max(editors, key=lambda editor: len(lines.intersection(_dumped(tree, editor).splitlines())))
    return _with_lost_comments(text, _dumped(_merged(tree, before, meant), editor))


def _merged(node: Any, before: Any, meant: Any) -> Any:
    """The node with the value `meant`. Whatever of it stays is the same object, and so keeps its look and comments."""
    if before == meant:
        return node
    if isinstance(node, CommentedMap) and isinstance(meant, dict):
        for key in before.keys() - meant.keys():
            del node[key]
        for key, value in meant.items():
            if key not in before:
                node[_node(key)] = _node(value)
            elif value != before[key]:
                node[key] = _merged(node[key], before[key], value)
        return node
    if isinstance(node, CommentedSeq) and isinstance(meant, list):
        matcher = SequenceMatcher(None, list(map(repr, before)), list(map(repr, meant)), autojunk=False)
        for kind, start, end, first, last in reversed(matcher.get_opcodes()):
            if kind != "equal":
                del node[start:end]
                for item in reversed(meant[first:last]):
                    node.insert(start, _node(item))
        return node
    return _node(meant)


def _node(value: Any) -> Any:
    if isinstance(value, dict):
        return CommentedMap({_node(key): _node(item) for key, item in value.items()})
    if isinstance(value, list):
        items = CommentedSeq(map(_node, value))
        items.fa.set_flow_style()
        return items
    if not isinstance(value, str):
        return None if value is None else str(value)
    bare = re.fullmatch(r"[^\W\d][\w./@-]*( [\w./-]+)*", value) and yaml.safe_load(value) == value
    return value if bare else DoubleQuotedScalarString(value)


def _with_lost_comments(before: str, after: str) -> str:
    """The library drops the comments that follow a value which is taken out. They go back where it stood."""
    comments = _comments(before)
    lost = Counter(comments.values()) - Counter(_comments(after).values())
    old, new = before.splitlines(), after.splitlines()
    lines: list[str] = []
    for kind, start, end, first, last in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        lines += new[first:last]
        for number in range(start, end) if kind != "equal" and lost.total() else ():
            comment = comments.get(number, "")
            if lost[comment] > 0 or not old[number].strip():
                lost[comment] -= 1
                lines.append(re.split(r"\S", old[number])[0] + comment)
    return "\n".join([*lines, *(+lost).elements()]) + "\n"


def _comments(text: str) -> dict[int, str]:
    """By the number of its line. A # inside a value is none."""
    letters = list(text)
    for token in yaml.scan(text):
        for place in range(token.start_mark.index, token.end_mark.index):
            letters[place] = letters[place].replace("#", " ")
    lines = enumerate(zip("".join(letters).splitlines(), text.splitlines(), strict=True))
    return {number: line[bare.index("#") :].rstrip() for number, (bare, line) in lines if "#" in bare}
