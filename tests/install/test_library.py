"""The installed libraries, used by the program and the commands in docs/library.md."""
import re

from support import ROOT, InstallTest

PAGE = (ROOT / "docs/library.md").read_text(encoding="utf-8")
PROGRAM, = re.findall(r"```c\n(.*?)```", PAGE, re.DOTALL)
LINK_SHARED, LINK_STATIC = re.findall(r"```sh\n(.*?)```", PAGE, re.DOTALL)
SCORE = "use pluck  reverb 20%  pan -0.5  c5:16 e g kick"


class LibraryTest(InstallTest):
    def setUp(self):
        super().setUp()
        self.make("install", f"PREFIX={self.prefix}")
        self.env["PKG_CONFIG_PATH"] = str(self.prefix / "lib/pkgconfig")
        (self.folder / "game.c").write_text(PROGRAM)

    def assert_game_plays(self):
        expected = self.call(self.prefix / "bin/scorec", "-e", SCORE, "-o", "-", "--format", "wav",
                             "--bits", "float", "--rate", "48000", "--channels", "2").stdout
        expected = expected.partition(b"data")[2][4:]
        self.assertTrue(any(expected))
        last_block_padding = bytes(-len(expected) % (256 * 2 * 4))
        self.assertTrue(self.call("./game", SCORE).stdout == expected + last_block_padding)
        self.assertTrue(any(self.call("./game").stdout))
        failed = self.call("./game", "c\nwave sqare", status=1)
        self.assertIn(b"line 2: unknown wave", failed.stderr)

    def test_shared(self):
        self.call("sh", "-c", LINK_SHARED)
        self.assertRegex(self.output("objdump", "-p", "game"), r"NEEDED +libscorec\.so\.1\n")
        self.env["LD_LIBRARY_PATH"] = str(self.prefix / "lib")
        self.assert_game_plays()

    def test_static_beside_names_that_the_library_uses_itself(self):
        (self.folder / "game.c").write_text(PROGRAM + "int arena_new = 1, text_add = 2;\n")
        self.call("sh", "-c", LINK_STATIC)
        self.assertNotIn("libscorec", self.output("objdump", "-p", "game"))
        self.assert_game_plays()

    def test_the_program_is_clean_c99_and_cplusplus(self):
        for language, standard in ("c", "c99"), ("c++", "c++11"):
            self.call("cc", "-x", language, f"-std={standard}", "-Wall", "-Wextra", "-Werror",
                      "-fsyntax-only", f"-I{self.prefix}/include", "game.c")

    def test_both_libraries_define_the_headers_functions_and_nothing_else(self):
        header = (self.prefix / "include/scorec.h").read_text()
        declared = set(re.findall(r"^(?!typedef)\w[\w ]* \*?(scorec_\w+)\(", header, re.MULTILINE))
        self.assertIn("scorec_renderer_read", declared)
        for option, name in ("--dynamic", "libscorec.so"), ("--extern-only", "libscorec.a"):
            symbols = self.output("nm", "--defined-only", option, self.prefix / "lib" / name)
            self.assertEqual(set(re.findall(r" [A-Za-z] (\S+)", symbols)), declared, name)

    def test_pkg_config_has_the_version_and_survives_a_space(self):
        self.assertEqual(self.output("pkg-config", "--modversion", "scorec"), self.version())
        self.assertLessEqual({"-lsndfile", "-logg", "-lutf8proc", "-lxxhash"},
                             set(self.output("pkg-config", "--static", "--libs", "scorec").split()))
        self.make("install", f"PREFIX={self.folder}/my apps")
        self.env["PKG_CONFIG_PATH"] = f"{self.folder}/my apps/lib/pkgconfig"
        self.call("sh", "-c", 'eval cc game.c "$(pkg-config --cflags --libs scorec)"')
