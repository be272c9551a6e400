"""Checks that includes run one way: each part of src/ uses only those listed for it here.

A part is a folder or a file, and a file belongs to the longest one that its path starts with. So
"compile" is that folder without its passes, and "compile/analyze" takes in its own sub-folders.
"""
import re
import sys
from pathlib import Path, PurePosixPath
from typing import Iterator, Optional

SHARED = {"base", "score"}
FRONT_END = SHARED | {"source", "syntax"}
PASS = FRONT_END | {"compile", "sampler"}
MIDI = FRONT_END | {"midi", "midi/smf", "compile/compile.h", "compile/instruments"}
# The command uses the library through scorec.h, but for two helpers that have no state.
CLI_BOTTOM = {"base/unicode.h", "base/suggest.h", "cli/system", "cli/terminal"}
MAY_INCLUDE: dict[str, set[str]] = {
    "base": set(),
    "score": {"base"},
    "source": SHARED,
    "syntax": SHARED | {"source"},
    "soundfont": {"base"},
    "sampler": SHARED | {"soundfont"},
    "compile": FRONT_END | {"sampler"},
    "compile/instruments": {"base"},
    "compile/analyze": PASS | {"compile/instruments"},
    "compile/timing": PASS,
    "compile/expand": PASS | {"compile/timing"},
    "compile/compile.c": PASS | {"compile/instruments", "compile/analyze", "compile/timing",
                                 "compile/expand"},
    "dsp": SHARED,
    "render": SHARED | {"dsp"},
    "audio": SHARED | {"render", "sampler/files.h"},
    "midi": SHARED | {"midi/smf", "compile/instruments"},
    "midi/smf": SHARED | {"source", "midi"},
    "midi/import": MIDI,
    "midi/export": MIDI,
    "plot": SHARED | {"render"},
    "snapshot": SHARED | {"render", "audio"},
    "api": SHARED | {"source", "compile", "compile/instruments", "render", "audio", "midi", "plot",
                     "snapshot", "sampler"},
    "cli/system": CLI_BOTTOM,
    "cli/terminal": CLI_BOTTOM,
    "cli": CLI_BOTTOM,
    "cli/commands": CLI_BOTTOM | {"cli"},
    "cli/play": CLI_BOTTOM | {"cli", "cli/commands"},
    "cli/check": CLI_BOTTOM | {"cli", "cli/commands"},
}
# Libraries that one file or folder wraps for the rest.
ONLY_IN = {"utf8proc.h": "base/unicode.c", "sndfile.h": "audio", "ogg/ogg.h": "audio",
           "mpg123.h": "audio"}


def part_of(name: str) -> Optional[str]:
    parts = [part for part in MAY_INCLUDE if PurePosixPath(name).is_relative_to(part)]
    return max(parts, key=len) if parts else None


def may_include(name: str, part: str, header: str, is_quoted: bool) -> bool:
    if header in ONLY_IN:
        return PurePosixPath(name).is_relative_to(ONLY_IN[header])
    if {".", "..", "src"} & set(header.split("/")):
        return False
    target = part_of(header)
    if target is None:
        # A quoted path that does not start at src/ could reach a sub-folder unseen.
        return not (is_quoted and "/" in header)
    return target == part or bool({target, header} & MAY_INCLUDE[part])


def faults(path: Path) -> Iterator[str]:
    name = "/".join(["syntax" if path.parts[0] == "grammar" else path.parts[1], *path.parts[2:]])
    part = part_of(name)
    if part is None:
        yield f"{path}: error: src/{path.parts[1]} has no row in {sys.argv[0]}"
        return
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        for opening, header in re.findall(r'^\s*#\s*include\s*(["<])(.+?)[">]', line):
            if not may_include(name, part, header, opening == '"'):
                reason = f", which only src/{ONLY_IN[header]} may" if header in ONLY_IN else ""
                yield f"{path}:{number}: error: src/{part} may not include {header}{reason}"


if __name__ == "__main__":
    sys.exit("\n".join(fault for name in sys.argv[1:] for fault in faults(Path(name))) or 0)
