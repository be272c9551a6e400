"""The shell completions and the man page say what the command itself does."""
import functools
import re
import shutil
import subprocess
import unittest

from support import ROOT, SCOREC, CommandTest

FLAG = re.compile(r"(?<![\w-])(?:--[a-z]+|-[a-z])\b")
MAN_PAGE = ROOT / "docs/scorec.1"


@functools.cache
def help_page(command):
    return subprocess.check_output([SCOREC, *command.split(), "--help"], text=True)


class HelpTest(CommandTest):
    def commands(self):
        commands = re.findall(r"^ *scorec ([a-z]+) ", help_page(""), re.MULTILINE)
        self.assertIn("lint", commands)
        return set(commands)

    def flags_in_help(self, command):
        """Examples of the other commands do not count."""
        others = "|".join(self.commands() - {command})
        return set(FLAG.findall(re.sub(f"scorec (?:{others}) .*", "", help_page(command))))

    def shell(self, *command):
        return subprocess.run(command, cwd=self.folder, check=True, capture_output=True, text=True)

    def assert_offers_the_flags(self, offered):
        """Each command is offered all the flags in its help, and none that it refuses."""
        for command in ["", *self.commands()]:
            flags = set(offered(*command.split(), "-"))
            self.assertLessEqual(self.flags_in_help(command) | {"--help", "--version"}, flags)
            words = [word for flag in flags - {"--help", "--version"} for word in (flag, "never")]
            # The flags are checked first, so it is a value or a file that gets the blame.
            self.assertNotRegex(self.scorec(*command.split(), *words, status=2).err,
                                "does not take|unknown option")


class BashTest(HelpTest):
    def offered(self, *words):
        script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _scorec "$1"; '
                  'printf "%s\\n" "${COMPREPLY[@]}"')
        return self.shell("bash", "-c", script, ROOT / "tools/completions/scorec.bash", SCOREC,
                          *words).stdout.split()

    def test_flags(self):
        self.assert_offers_the_flags(self.offered)

    def test_commands_and_instruments(self):
        self.assertEqual(set(self.offered("")), self.commands())
        self.assertEqual(self.offered("instruments", "pia"), ["piano"])

    def test_values_are_accepted(self):
        self.assertEqual(self.offered("--bits", "=", "f"), ["float"])
        for flag in "--rate --channels --bits --peaks --quantize --color --format".split():
            values = self.offered(flag, "")
            self.assertGreater(len(values), 1)
            for value in set(values) - {"sc"}:
                self.scorec("-e", "c:64", "-o", "c.wav", flag, value)


@unittest.skipUnless(shutil.which("zsh"), "needs zsh")
class ZshTest(HelpTest):
    def specs(self, *words):
        """What the completion hands to _arguments, then its commands."""
        script = ('_arguments() { shift; print -rl -- "$@" $commands }; words=("${@:2}"); '
                  'CURRENT=$#words; () { source $1 } $1')
        return self.shell("zsh", "-fc", script, "zsh", ROOT / "tools/completions/_scorec", SCOREC,
                          *words).stdout

    def test_flags(self):
        self.assert_offers_the_flags(
            lambda *words: re.findall(r"^\*?(-[a-z-]+)", self.specs(*words), re.MULTILINE))

    def test_commands_and_instruments(self):
        self.assertEqual(set(re.findall(r"^(\w+):", self.specs(""), re.MULTILINE)), self.commands())
        self.assertIn("piano epiano", self.specs("instruments", ""))


class ManPageTest(HelpTest):
    def section(self, name):
        text = re.sub(r"\\f[BIR]", "", MAN_PAGE.read_text().replace(r"\-", "-"))
        return text.split(f".SH {name}\n")[1].split(".SH ")[0]

    def test_describes_every_command_and_flag(self):
        commands = re.findall(r"\.TP\n\.B (\w+)", self.section("COMMANDS"))
        self.assertEqual(set(commands), self.commands())
        terms = " ".join(re.findall(r"\.TP\n(.*)", self.section("OPTIONS")))
        flags = set().union(*map(self.flags_in_help, ["", *commands]))
        self.assertEqual(set(FLAG.findall(terms)) - {"-h"}, flags)

    def test_its_score_compiles(self):
        score = self.section("DESCRIPTION").split(".EX")[1].split(".EE")[0]
        self.scorec("lint", "--strict", "-e", score)

    @unittest.skipUnless(shutil.which("groff"), "needs groff")
    def test_formats_without_a_warning(self):
        self.assertEqual(self.shell("groff", "-man", "-Tutf8", "-ww", "-z", MAN_PAGE).stderr, "")
