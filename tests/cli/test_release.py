"""What was written for a release keeps working.

tests/release/1.0.0 holds scores with that release's events and snapshots, command lines with their
exit statuses, and a C program with that release's header. Never edit them: if a test here fails,
the product has broken a promise. The tests run in a copy of the folder.
"""
import hashlib
import pathlib
import re
import shlex
import shutil
import subprocess

from support import ROOT, SCOREC, TIMEOUT_SECONDS, CommandTest

RELEASE = ROOT / "tests" / "release" / "1.0.0"
RELEASE_SHA256 = "e7f106ffd022b49beab04a09fa0ab8d5c00dd9d0d890df3da44da3602879c394"
CLIENT = pathlib.Path(SCOREC).parent / "tests" / "release" / "client"
SCORES = sorted(f"scores/{path.name}" for path in RELEASE.glob("scores/*")
                if path.suffix in (".sc", ".mid"))


def digest(folder):
    """Of every file's name and content, leaving out hidden ones such as an editor's."""
    names = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*")
                   if path.is_file())
    listing = "".join(f"{hashlib.sha256((folder / name).read_bytes()).hexdigest()}  {name}\n"
                      for name in names)
    return hashlib.sha256(listing.encode()).hexdigest()


class ReleaseTest(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASE, self.folder, dirs_exist_ok=True)

    def test_the_fixtures_are_as_they_were_made(self):
        self.assertEqual(digest(RELEASE), RELEASE_SHA256, f"restore {RELEASE} from git")

    def test_events_start_with_the_released_columns(self):
        for score in SCORES:
            with self.subTest(score):
                released = [line.split("\t")
                            for line in self.read(f"{score}.tsv").decode().splitlines()]
                done = self.scorec("events", pathlib.Path(score).name, cwd=self.folder / "scores")
                self.assertEqual([line.split("\t")[:len(released[0])]
                                  for line in done.out.splitlines()], released)

    def test_snapshots_pass(self):
        done = self.scorec("check", *SCORES)
        self.assertIn(f"{len(SCORES)} passed, 0 failed", done.out)

    def test_what_passed_strict_still_does(self):
        self.scorec("lint", "--strict", *(name for name in SCORES if name != "scores/warning.sc"))

    def test_commands_keep_their_exit_statuses(self):
        for line in self.read("commands.txt").decode().splitlines():
            status, *arguments = shlex.split(line)
            self.scorec(*arguments, status=int(status))

    def test_a_program_built_with_the_released_header_runs(self):
        done = subprocess.run([CLIENT], cwd=self.folder, capture_output=True, text=True,
                              timeout=TIMEOUT_SECONDS)
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_that_program_uses_the_whole_header(self):
        header, client = (re.sub(r"/\*.*?\*/", "", self.read(name).decode(), flags=re.DOTALL)
                          for name in ("scorec.h", "client.c"))
        names = set(re.findall(r"\b(?:scorec|SCOREC)_\w+", header)) - {"SCOREC_H"}
        self.assertEqual(names - set(re.findall(r"\w+", client)), set())
        structs = "".join(re.findall(r"struct \w+ \{(.*?)\}", header, re.DOTALL))
        fields = set(re.findall(r"(\w+)[,;]", structs))
        self.assertIn("caret_offset", fields)
        self.assertEqual(fields - set(re.findall(r"(?:->|\.)(\w+)", client)), set())
