"""A clone and the tarball each build and install on their own. Both hold the latest commit."""
import os
import shutil
import unittest

from support import BUILD, ROOT, InstallTest


@unittest.skipUnless((ROOT / ".git").exists(), "needs a git checkout")
class SourcesTest(InstallTest):
    def assert_installs(self, source):
        self.call("make", "-C", source, f"-j{os.cpu_count()}", "CFLAGS=-O0", "install",
                  f"PREFIX={self.prefix}")
        shutil.rmtree(self.folder / source)
        self.assert_renders(self.prefix)

    def test_clone(self):
        self.call("git", "clone", "--depth", "1", ROOT.as_uri(), "clone")
        self.assert_installs("clone")

    def test_tarball(self):
        name = f"scorec-{self.version()}"
        self.make("dist")
        self.call("tar", "xzf", BUILD / f"{name}.tar.gz")
        self.assert_installs(name)
