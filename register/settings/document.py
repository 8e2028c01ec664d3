"""YAML as plain values, with the line of each, and with none of YAML's guesses about what a word means."""

import re
from dataclasses import dataclass, field
from typing import Any

import yaml

from estimation.errors import InputError

MAX_BYTES = 2_000_000
MAX_DEPTH = 20
MAX_VALUES = 200_000
"""With every alias written out."""

Key = tuple[str | int, ...]
"""The way from the top of the settings to one value."""

_NULL = ("", "~", "null")
_CORE_TAGS = re.compile(r"tag:yaml.org,2002:(str|int|float|bool|null|map|seq|timestamp|merge|value)")


@dataclass
class Document:
    values: Any = None
    lines: dict[Key, int] = field(default_factory=dict)
    problems: list[tuple[int, str]] = field(default_factory=list)
    """Each with its line. They do not stop the rest from being checked."""


def read_document(content: bytes, name: str) -> Document:
    if len(content) > MAX_BYTES:
        raise InputError(f"{name}: it is over {MAX_BYTES / 1e6:g} MB, too large for settings. Is it the right file?")
    # Settings copied from a web page bring no-break spaces along.
    text = decoded(content, name).replace("\u00a0", " ")
    try:
        top = _Composer(text).get_single_node()
    except yaml.MarkedYAMLError as error:
        raise InputError(_syntax_problem(error, name)) from None
    except (yaml.YAMLError, ValueError, OverflowError):
        raise InputError(f"{name}: it holds characters that YAML does not allow. Is it the settings file?") from None
    builder = _Builder(name)
    builder.document.values = None if top is None else builder.plain(top, (), 0)
    return builder.document


def decoded(content: bytes, name: str) -> str:
    try:
        return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"{name}, line {line}: this is not UTF-8 text. Save the settings as UTF-8.") from None


def _syntax_problem(error: yaml.MarkedYAMLError, name: str) -> str:
    """PyYAML's own text shows the line, which could hold a password, or patient data if the file is an extract."""
    problem = error.problem or ""
    mark = error.problem_mark or error.context_mark
    opened = error.context_mark.line + 1 if error.context_mark else None
    if "'\\t'" in problem:
        advice = "Indent with spaces, not tabs."
    elif "escape" in problem:
        advice = "Put text with a backslash, such as a Windows path, in 'single quotes'."
    elif re.search("alias|cannot start any token|mapping values", problem + (error.context or "")):
        advice = (
            "Check the indentation, and put quotes around text that holds a colon or starts with a sign, as * or %."
        )
    elif opened and re.search("flow|quoted", error.context or ""):
        advice = f"Close the bracket or quotation mark that opens on line {opened}."
    else:
        advice = "Check the indentation, the colon and space after each key, and the brackets."
    cause = "the settings nest too deeply" if problem == _Composer.TOO_DEEP else "this is not valid YAML"
    return f"{name}, line {mark.line + 1 if mark else 1}: {cause}. {advice}"


class _Composer(yaml.SafeLoader):
    TOO_DEEP = "too deep"
    depth = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise yaml.composer.ComposerError(problem=self.TOO_DEEP, problem_mark=self.get_mark())
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node


class _Builder:
    def __init__(self, name: str) -> None:
        self.name, self.document, self.size = name, Document(), 0

    def plain(self, node: yaml.Node, key: Key, depth: int) -> Any:
        line = node.start_mark.line + 1
        self.size += 1 + (len(node.value) // 100 if isinstance(node, yaml.ScalarNode) else 0)
        if depth > MAX_DEPTH or self.size > MAX_VALUES:
            raise InputError(
                f"{self.name}, line {line}: the settings nest too deeply or grow too large (at most {MAX_DEPTH} "
                f"levels and {MAX_VALUES:,} values). Remove aliases (*name) that hold themselves or each other."
            )
        self.document.lines.setdefault(key, line)
        if not _CORE_TAGS.fullmatch(node.tag):
            self.document.problems.append((line, "YAML tags are not read. Put quotes around text that starts with !."))
        if isinstance(node, yaml.SequenceNode):
            return [self.plain(item, (*key, number), depth + 1) for number, item in enumerate(node.value)]
        return self._mapping(node, key, depth) if isinstance(node, yaml.MappingNode) else self._scalar(node)

    def _mapping(self, node: yaml.MappingNode, key: Key, depth: int) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        lines: dict[str, int] = {}
        for name_node, value_node in node.value:
            line = name_node.start_mark.line + 1
            if not isinstance(name_node, yaml.ScalarNode):
                self.document.problems.append((line, "a key must be a word, not a list or a group of keys."))
            elif name_node.tag.endswith(":merge"):
                groups = self.plain(value_node, key, depth + 1)
                for group in groups if isinstance(groups, list) else [groups]:
                    if isinstance(group, dict):
                        merged = group | merged
                    else:
                        self.document.problems.append((line, "<< must be followed by a group of keys."))
            elif (name := self._text(name_node)) in own:
                problem = f"`{name}` is given twice, also on line {lines[name]}. Keep one."
                self.document.problems.append((line, problem))
            else:
                lines[name] = self.document.lines[*key, name] = line
                own[name] = self.plain(value_node, (*key, name), depth + 1)
        return merged | own

    def _scalar(self, node: yaml.Node) -> Any:
        """A number only where it would be written again just so. `no`, `001` and `1.10` stay text.

        The settings that take a truth value, a number or a date read it from that text.
        """
        text = self._text(node)
        if getattr(node, "style", None):
            return text
        if text in _NULL:
            return None
        if re.fullmatch(r"0|-?[1-9][0-9]{0,14}", text):
            return int(text)
        return float(text) if re.fullmatch(r"-?[0-9]+\.[0-9]+", text) and repr(float(text)) == text else text

    def _text(self, node: yaml.Node) -> str:
        if re.search("[\0\ud800-\udfff]", node.value):
            self.document.problems.append((node.start_mark.line + 1, "an escape here is no character. Remove it."))
            return "?"
        return str(node.value)
