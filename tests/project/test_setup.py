"""`make setup` on made-up machines, whose PATH holds only stand-ins and a few harmless tools."""
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
HARMLESS = "make echo env find getconf uname".split()
LIBRARIES = "sndfile libutf8proc libxxhash ogg libmpg123 cmocka".split()


class SetupTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.bin = self.folder / "bin"
        for name in "bin", "libraries", "tools", "tools/make":
            (self.folder / name).mkdir()
        for name in "Makefile", "tools/setup":
            shutil.copy(ROOT / name, self.folder / name)
        (self.folder / "tools/make/show.mk").write_text("show:\n\t@echo $(PACKAGE_LIBS)\ntest:\n")
        for name in HARMLESS:
            (self.bin / name).symlink_to(shutil.which(name))
        for name in "cc", "flex", "python3":
            self.stand_in(name, "")
        self.stand_in("bison", "echo 'bison (GNU Bison) 3.8.2'")
        self.stand_in("id", "echo 0")
        self.stand_in("sudo", 'echo sudo >>calls; "$@"')
        self.stand_in("pkg-config", '[ "$1" != --modversion ] || {\n'
                                    '    read -r version <"libraries/$2"; echo "$version"; exit\n'
                                    '}\n'
                                    'shift; for name; do [ -e "libraries/$name" ] || exit; done\n'
                                    '[ $# = 1 ] || echo "$@"')
        for name in LIBRARIES:
            (self.folder / "libraries" / name).touch()
        (self.folder / "calls").touch()

    def stand_in(self, name, script):
        (self.bin / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.bin / name).chmod(0o755)

    def manager(self, name, effect=": >libraries/sndfile"):
        self.stand_in(name, f'echo "{name} $*" >>calls; [ "$1" = update ] || {effect}')

    def remove(self, library):
        (self.folder / "libraries" / library).unlink()

    def make(self, *arguments, succeeds=True):
        process = subprocess.run([self.bin / "make", *arguments], cwd=self.folder, text=True,
                                 env={"PATH": str(self.bin)}, stdout=subprocess.PIPE,
                                 stderr=subprocess.STDOUT)
        self.assertEqual(process.returncode == 0, succeeds, process.stdout)
        return process.stdout

    def calls(self):
        calls = (self.folder / "calls").read_text().splitlines()
        (self.folder / "calls").write_text("")
        return calls

    def test_does_nothing_when_all_is_there(self):
        self.manager("apt-get")
        self.assertEqual(self.make("setup"), "")
        self.assertEqual(self.calls(), [])

    def test_installs_only_what_is_missing_under_each_managers_name(self):
        apt = ["apt-get update", "apt-get install -y --no-install-recommends libsndfile1-dev"]
        # Each manager joins those before it, so this also shows which is preferred.
        for name, expected in [("brew", ["brew install libsndfile"]),
                               ("dnf", ["dnf install -y libsndfile-devel"]), ("apt-get", apt)]:
            self.manager(name)
            self.remove("sndfile")
            self.make("setup")
            self.assertEqual(self.calls(), expected)

    def test_a_user_gets_sudo_but_never_for_brew(self):
        self.stand_in("id", "echo 1000")
        for name, expected in [("brew", "brew install libsndfile"), ("dnf", "sudo")]:
            self.manager(name)
            self.remove("sndfile")
            self.make("setup")
            self.assertEqual(self.calls()[0], expected)

    def test_without_sudo_or_a_manager_it_says_what_to_install(self):
        self.remove("sndfile")
        self.assertIn("by hand: libsndfile1-dev", self.make("setup", succeeds=False))
        self.stand_in("id", "echo 1000")
        (self.bin / "sudo").unlink()
        self.manager("apt-get")
        self.assertRegex(self.make("setup", succeeds=False), "as root, .* libsndfile1-dev")
        self.assertEqual(self.calls(), [])

    def test_later_goals_see_what_was_installed(self):
        self.manager("apt-get")
        for arguments in ["setup", "show"], ["-j4", "setup", "show"], ["show", "setup"]:
            self.remove("sndfile")
            self.assertIn("sndfile libutf8proc", self.make(*arguments))

    def test_later_goals_wait_for_success(self):
        self.remove("sndfile")
        for effect in "exit 1", "exit 0":
            self.manager("dnf", effect)
            self.assertNotIn("libutf8proc", self.make("-j4", "setup", "show", succeeds=False))

    def test_a_later_goals_failure_is_the_whole_commands(self):
        self.assertIn("nonsense", self.make("setup", "nonsense", "show", succeeds=False))

    def test_plain_make_names_the_missing_packages(self):
        self.manager("dnf")
        self.remove("libxxhash")
        self.remove("cmocka")
        (self.bin / "flex").unlink()
        self.assertIn("missing packages: flex xxhash-devel. ", self.make(succeeds=False))
        self.assertIn("xxhash-devel libcmocka-devel", self.make("test", succeeds=False))
        self.make("-n", "clean")
        self.assertEqual(self.calls(), [])

    def check(self):
        """What `tools/setup --check` prints. It must fail if, and only if, it prints something."""
        done = subprocess.run(["tools/setup", "--check", "build", "test"], cwd=self.folder,
                              env={"PATH": str(self.bin), "BISON": str(self.bin / "bison")},
                              text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, 1 if done.stdout else 0, done.stdout)
        return done.stdout

    def set_version(self, name, version):
        numbers = version.replace(".", " ")
        if name in ("libsndfile", "xxHash"):
            module = "sndfile" if name == "libsndfile" else "libxxhash"
            (self.folder / "libraries" / module).write_text(f"{version}\n")
        else:
            program, output = {"GCC": ("cc", f"__clang_major__ __clang_minor__ {numbers}"),
                               "Clang": ("cc", f"{numbers} 4 2"),
                               "bison": ("bison", f"bison (GNU Bison) {version}\nCopyright 2021"),
                               "Python": ("python3", f"Python {version}")}[name]
            self.stand_in(program, f"echo '{output}'")

    def test_check_names_what_is_too_old_with_both_versions(self):
        for name, needed, too_old, enough in [
                ("GCC", "11", ["9.4", "10.5"], ["11.1", "14.2"]),
                ("Clang", "14", ["13.0"], ["14.0"]),
                ("bison", "3.6", ["2.3", "3.5.1"], ["3.6", "3.10", "4"]),
                ("libsndfile", "1.0.31", ["1.0.4", "1.0.28", "1.0"], ["1.0.31", "1.1.0beta1"]),
                ("xxHash", "0.8.0", ["0.7.3"], ["0.8", "0.8.1"]),
                ("Python", "3.9", ["3.8.10"], ["3.10.12", "3.13.0rc1"])]:
            for version in too_old:
                self.set_version(name, version)
                self.assertIn(f"{name} {version} is too old: scorec needs {needed} or later",
                              self.check())
            for version in enough:
                self.set_version(name, version)
                self.assertEqual(self.check(), "")

    def test_plain_make_names_all_that_is_too_old_or_missing(self):
        self.set_version("GCC", "9.4")
        self.set_version("libsndfile", "1.0.28")
        self.assertRegex(self.make(succeeds=False), "GCC 9.4 is too old.*libsndfile 1.0.28 is too")
        self.remove("ogg")
        self.assertRegex(self.make(succeeds=False), "too old.*missing packages: libogg-dev")

    def test_setup_upgrades_what_is_too_old_or_says_that_it_could_not(self):
        self.set_version("libsndfile", "1.0.28")
        self.manager("dnf", ":")
        self.assertIn("installed, but libsndfile 1.0.28 is too old",
                      self.make("setup", succeeds=False))
        self.manager("dnf", "echo 1.2.0 >libraries/sndfile")
        self.make("setup")
        self.assertEqual(self.calls(), ["dnf install -y libsndfile-devel"] * 2)
