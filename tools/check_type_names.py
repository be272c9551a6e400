"""Checks that no two of the given C files define a type of the same name.

A forward declaration is no definition, and one file may define a name in each branch of an #if.
"""
import re
import sys
from pathlib import Path
from typing import Iterator

COMMENT_OR_LITERAL = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+'""",
                                re.DOTALL)
TAG_WITH_BODY = re.compile(r"\b(?:struct|union|enum)\s+(\w+)\s*\{")
# The `(*Name)` of a pointer to a function or an array.
POINTER_NAME = re.compile(r"\(\s*\*\s*(\w+)\s*\)")
NOT_A_NAME = re.compile(r"\b__attribute__\s*\(\)|\[\]|\(\)")


def outline(code: str, start: int) -> str:
    """The declaration from `start` to its semicolon, with nothing left between brackets."""
    kept, depth = "", 0
    for token in re.compile(rf"{POINTER_NAME.pattern}|.", re.DOTALL).finditer(code, start):
        if token[0] == ";" and depth == 0:
            break
        depth -= token[0] in ")]}"
        if depth == 0:
            kept += f" {token[1]}" if token[1] else token[0]
        depth += token[0] in "([{"
    return kept


def definitions(code: str) -> Iterator[tuple[str, int]]:
    """Each tag and typedef name, with its offset."""
    for match in TAG_WITH_BODY.finditer(code):
        yield match[1], match.start()
    for match in re.finditer(r"\btypedef\b", code):
        declaration = NOT_A_NAME.sub(" ", outline(code, match.end()))
        tag = re.findall(r"\b(?:struct|union|enum)\s+(\w+)", declaration)
        for name in re.findall(r"(\w+)\s*(?:,|$)", declaration):
            if name not in tag:
                yield name, match.start()


def faults(paths: list[Path]) -> Iterator[str]:
    first: dict[str, tuple[Path, int]] = {}
    for path in paths:
        code = COMMENT_OR_LITERAL.sub(lambda match: " " + "\n" * match[0].count("\n"),
                                      path.read_text(encoding="utf-8"))
        for name, offset in definitions(code):
            line = code.count("\n", 0, offset) + 1
            other, other_line = first.setdefault(name, (path, line))
            if other != path:
                yield f"{path}:{line}: error: type {name} is also defined at {other}:{other_line}"


if __name__ == "__main__":
    sys.exit("\n".join(faults([Path(name) for name in sys.argv[1:]])) or 0)
