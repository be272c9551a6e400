"""A clone and the tarball of the latest commit hold the same files, which build and install."""
import os
import shutil
import unittest

from support import BUILD, ROOT, InstallTest, files_under


def contents(folder):
    """{name: (is executable, bytes)}"""
    return {name: (os.access(folder / name, os.X_OK), (folder / name).read_bytes())
            for name in files_under(folder)}


@unittest.skipUnless((ROOT / ".git").exists(), "needs a git checkout")
class SourcesTest(InstallTest):
    def test_the_tarball_equals_a_clone_and_installs_on_its_own(self):
        source, clone = self.folder / f"scorec-{self.version()}", self.folder / "clone"
        self.make("dist")
        self.call("tar", "xzf", BUILD / f"{source.name}.tar.gz")
        self.call("git", "clone", "--depth", "1", ROOT.as_uri(), clone)
        shutil.rmtree(clone / ".git")
        packed, cloned = contents(source), contents(clone)
        self.assertEqual([name for name in packed.keys() | cloned.keys()
                          if packed.get(name) != cloned.get(name)], [])

        self.call("make", "-C", source, f"-j{os.cpu_count()}", "CFLAGS=-O0", "install",
                  f"PREFIX={self.prefix}")
        shutil.rmtree(source)
        shutil.rmtree(clone)
        self.assert_renders(self.prefix)
