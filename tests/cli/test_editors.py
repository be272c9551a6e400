"""The editor files at work: in Vim itself, and VS Code's patterns under Python's `re`."""
import json
import os
import re
import shutil
import subprocess
import unittest

from support import ROOT, SCOREC, CommandTest

EDITORS = ROOT / "grammar/editors"
# Text, its Vim group, and the start of its TextMate scope.
TOKENS = [
    ("Voice", "Structure", "keyword.control"), ("tempo", "Setting", "storage"),
    ("sine2", "Oscillator", "support.function"), ("kick", "Builtin", "support.class"),
    *[(note, "Note", "variable.other") for note in "c f#3 Bb3 db4 c## e♭10 a4+25ct e-14ct".split()],
    *[(length, "Length", "constant.numeric") for length in ":8 :4.. :3/8 :2+8 :1.5s".split()],
    *[(text, "Number", "constant.numeric") for text in ["96", "0.5", "440 Hz", "30%", "2 bars"]],
    ("r", "Rest", "constant.language"), ("->", "Operator", "keyword.operator"),
    (r'"a \" // c"', "String", "string"), ('// c "d"', "Comment", "comment"),
    *[(name, None, None) for name in "verse bass2 my_tempo cde été".split()],
]
FLAWED = "pattern p { c4:2. | }\n\twave sqare // x.sc:9:9: error: not this\n"


@unittest.skipUnless(shutil.which("vim"), "needs vim")
class VimTest(CommandTest):
    def vim(self, name, text, expression, command=""):
        """Opens the file with the documented vimrc, and returns the expression's value."""
        page = (ROOT / "docs/editors.md").read_text(encoding="utf-8")
        vimrc = re.search(r"```vim\n(.*?)```", page, re.DOTALL)[1]
        (self.folder / "editors").unlink(missing_ok=True)
        (self.folder / "editors").symlink_to(EDITORS)
        self.write("vimrc", "set encoding=utf-8 modeline shell=sh\n"
                   + vimrc.replace("/usr/local/share/scorec", "."))
        self.write("script", f"{command}\ncall writefile([json_encode({expression})], 'result')\n")
        subprocess.run(["vim", "-Nesn", "-i", "NONE", "-u", "vimrc", "-S", "script", "-c", "qa!",
                        self.write(name, text)], cwd=self.folder, timeout=60, capture_output=True,
                       env={**os.environ, "HOME": str(self.folder),
                            "PATH": f"{os.path.dirname(SCOREC)}:{os.environ['PATH']}"})
        return json.loads(self.read("result"))

    def test_highlights_each_token_from_end_to_end(self):
        groups = self.vim("a.sc", "\n".join(token[0] for token in TOKENS),
                          "map(getline(1, '$'), {i, text -> uniq(map(range(1, len(text)), "
                          "{_, column -> synIDattr(synID(i + 1, column, 1), 'name')}))})")
        self.assertEqual({token[0]: group for token, group in zip(TOKENS, groups)},
                         {text: [f"scorec{group}" if group else ""] for text, group, _ in TOKENS})

    def test_leaves_other_languages_alone(self):
        for text, is_score in [("", True), ("c d e // a comment;", True), ("val x = 1", False),
                               ("Foo : Object {\n\tvar <>bar;\n}", False),
                               ("c d e\n// vim: ft=scala", False)]:
            self.assertEqual(self.vim("a.sc", text, "&filetype") == "scorec", is_score, text)

    def test_make_jumps_to_the_error(self):
        rest, entries = self.vim("my song.sc", FLAWED,
                                 "[getline('.')[col('.') - 1:], getqflist()]", "silent make")
        self.assertTrue(rest.startswith("sqare"), rest)
        self.assertEqual([(entry["lnum"], entry["type"]) for entry in entries if entry["lnum"]],
                         [(2, "e")])
        self.assertIn("did you mean 'square'", entries[-1]["text"])


class VsCodeTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.extension = self.load("package.json")["contributes"]

    def load(self, name):
        return json.loads((EDITORS / "vscode" / name).read_text(encoding="utf-8"))

    def test_highlights_each_token_from_end_to_end(self):
        self.assertIn("comments", self.load(self.extension["languages"][0]["configuration"]))
        rules = self.load(self.extension["grammars"][0]["path"])["patterns"]
        for text, _, scope in TOKENS:
            found = [(match.start(), order, match[0], rule["name"][:len(scope or "")])
                     for order, rule in enumerate(rules)
                     if (match := re.search(rule.get("match") or rule["begin"], text))]
            self.assertEqual(min(found)[2:] if found else None, scope and (text, scope))

    def test_the_problem_matcher_reads_diagnostics(self):
        pattern = self.extension["problemMatchers"][0]["pattern"]
        lines = self.scorec("lint", self.write("my song.sc", FLAWED), status=1).err.splitlines()
        match, = filter(None, (re.match(pattern["regexp"], line) for line in lines))
        self.assertEqual([match[pattern[key]] for key in ("file", "line", "severity", "message")],
                         ["my song.sc", "2", "error", "unknown wave 'sqare'"])
