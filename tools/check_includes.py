"""Checks that includes run one way: each folder of src/ uses only those listed for it here."""
import re
import sys
from pathlib import Path
from typing import Iterator

SHARED = {"base", "score"}
MAY_INCLUDE: dict[str, set[str]] = {
    "base": set(),
    "score": {"base"},
    "source": SHARED,
    "syntax": SHARED | {"source"},
    "compile": SHARED | {"source", "syntax"},
    "dsp": SHARED,
    "render": SHARED | {"dsp"},
    "audio": SHARED | {"render"},
    "midi": SHARED | {"source", "syntax", "compile"},
    "plot": SHARED | {"render"},
    "snapshot": SHARED | {"render", "audio"},
    "api": SHARED | {"source", "compile", "render", "audio", "midi", "plot", "snapshot"},
    "cli": set(),  # scorec.h alone
}
ONLY_IN = {"sndfile.h": "audio"}


def faults(path: Path) -> Iterator[str]:
    folder = "syntax" if path.parts[0] == "grammar" else path.parts[1]
    if folder not in MAY_INCLUDE:
        yield f"{path}: error: src/{folder} has no row in {sys.argv[0]}"
        return
    forbidden = {"..", ".", "src", *MAY_INCLUDE} - MAY_INCLUDE[folder] - {folder}
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        for header in re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', line):
            if forbidden & set(header.split("/")[:-1]) or ONLY_IN.get(header, folder) != folder:
                yield f"{path}:{number}: error: src/{folder} may not include {header}"


if __name__ == "__main__":
    sys.exit("\n".join(fault for name in sys.argv[1:] for fault in faults(Path(name))) or 0)
