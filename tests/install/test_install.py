"""`make install`, `make uninstall` and `make deb`."""
import os
import shutil
import unittest

from support import BUILD, ROOT, InstallTest, files_under


class MakeInstallTest(InstallTest):
    def test_installs_every_part_readable_by_all(self):
        self.addCleanup(os.umask, os.umask(0o077))
        self.make("install", f"PREFIX={self.prefix}")
        self.assert_renders(self.prefix)
        for name in ["include/scorec.h", "lib/libscorec.a", "lib/libscorec.so",
                     "lib/libscorec.so.1", "lib/pkgconfig/scorec.pc", "share/man/man1/scorec.1",
                     "share/bash-completion/completions/scorec", "share/zsh/site-functions/_scorec",
                     "share/scorec/editors/vim/syntax/scorec.vim",
                     "share/scorec/editors/vscode/package.json", "share/doc/scorec/docs/song.svg"]:
            self.assertGreater((self.prefix / name).stat().st_size, 0)
        self.assertEqual([path for path in self.prefix.rglob("*") if ~path.stat().st_mode & 4], [])
        self.call(self.prefix / "bin/scorec", "lint", "--strict",
                  *self.prefix.glob("share/scorec/examples/**/*.sc"))

    def test_destdir_stages_and_is_named_in_no_file(self):
        stage = self.folder / "it's a stage"
        self.make("install", f"DESTDIR={stage}", f"PREFIX={self.prefix}")
        self.assertFalse(self.prefix.exists())
        staged = stage / self.prefix.relative_to("/")
        self.assert_renders(staged)
        self.assertIn(f"prefix={self.prefix}\n", (staged / "lib/pkgconfig/scorec.pc").read_text())
        self.call("grep", "-r", "a stage", stage, status=1)
        self.make("uninstall", f"DESTDIR={stage}", f"PREFIX={self.prefix}")
        self.assertEqual(files_under(stage), [])

    def test_uninstall_removes_only_what_was_installed(self):
        for _ in range(2):
            self.make("install", f"PREFIX={self.prefix}")
        others = ["bin/other", "share/scorec/examples/mine.sc"]
        for name in others:
            (self.prefix / name).touch()
        self.make("uninstall", f"PREFIX={self.prefix}")
        self.assertEqual(files_under(self.prefix), others)
        self.assertFalse((self.prefix / "share/scorec/editors").exists())

    def test_a_relative_prefix_is_refused(self):
        done = self.make("install", "PREFIX=here", status=2)
        self.assertIn(b"not an absolute path", done.stderr)
        self.assertFalse((ROOT / "here").exists())

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "needs dpkg-dev")
    def test_debian_package(self):
        self.make("deb")
        package, = BUILD.glob(f"scorec_{self.version()}_*.deb")
        depends = self.output("dpkg-deb", "--field", package, "Depends")
        for library in "libsndfile1", "libogg0":
            self.assertIn(library, depends)
        self.call("dpkg-checkbuilddeps", "-d", depends, "/dev/null")

        # A package database of its own, which knows nothing of this machine's libraries.
        for name in "updates", "info":
            (self.prefix / "var/lib/dpkg" / name).mkdir(parents=True)
        self.env["PATH"] += ":/usr/sbin:/sbin"
        dpkg = ["dpkg", f"--root={self.prefix}", f"--log={self.folder}/log",
                "--force-depends,not-root"]
        self.call(*dpkg, "--install", package)
        self.assert_renders(self.prefix / "usr")
        self.call(*dpkg, "--purge", "scorec")
        self.assertEqual(files_under(self.prefix / "usr"), [])
