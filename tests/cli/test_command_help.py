"""Each `help:` line of the command and the library is followed, and must do what was wanted."""
import os
import re
import shlex
import shutil
import subprocess

from codec_support import writable
from support import CommandTest, Wav


class HelpTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("a.sc", "voice low { c:16 } voice high { e:16 }")
        self.write("b.sc", "d:16")

    def run_line(self, line, **options):
        return self.scorec(*shlex.split(line), **options)

    def help_for(self, line, status=2, **options):
        done = self.run_line(line, status=status, **options)
        helps = re.findall(r"^help: (.*)", done.out + done.err, re.MULTILINE)
        self.assertTrue(helps, line)
        return helps[0]

    def works(self, line, **options):
        done = self.run_line(line, **options)
        self.assertEqual(done.err, "", line)
        return done

    def follow(self, line, advice, *mended, status=2):
        """The help says `advice`, and each of the lines that follow it succeeds in silence."""
        self.assertIn(advice, self.help_for(line, status))
        for each in mended:
            self.works(each)


class Values(HelpTest):
    def test_every_value_that_is_offered_is_taken(self):
        for flag, pattern, count in [
                ("--rate", r"\d+", 2), ("--channels", r"\d", 2), ("--bits", r"\d+|float", 5),
                ("--seed", r"\d+", 2), ("-j", r"\d+", 2), ("--color", "auto|always|never", 3),
                ("--peaks", r"normalize -1db|limit|clip|normalize", 6),
                ("--from", r"\d[\d.]*m?s?", 3), ("--to", r"\d[\d.]*m?s?", 3)]:
            values = re.findall(pattern, self.help_for(f"-e c {flag} '?' -o x.wav"))
            self.assertEqual(len(values), count, flag)
            for value in values:
                self.works(f"-e 'r:1*4 c' {flag} '{value}' -o x.wav")

    def test_the_ends_of_the_other_ranges(self):
        self.follow("a.sc --peaks 'limit 1db'", "-100db to 0db",
                    "a.sc --peaks 'normalize -100db'", "a.sc --peaks 'limit 0db'")
        self.works("a.sc -o a.mid")
        for value in re.findall(r"\d+", self.help_for("a.mid --quantize 0")):
            self.run_line(f"a.mid --quantize {value} -o q.sc")
        self.works("a.sc -o a.wav --bits 24")
        self.works("a.sc -o a16.wav")
        self.follow("diff a.wav a16.wav --tolerance 90db", "-90db",
                    "diff a.wav a16.wav --tolerance -90db")

    def test_every_format_that_is_listed_is_written(self):
        self.works("a.sc -o a.mid")
        for line in ["a.mid --format '?'", "a.mid -o x.unknown"]:
            names = re.search(r"aiff.*", self.help_for(line))[0].split()
            self.assertEqual(len(names), 16)
            for name in writable(names):
                self.run_line(f"a.mid -o x.{name}")
                self.assertTrue(self.read(f"x.{name}"))

    def test_what_a_format_cannot_hold(self):
        for name in writable(["opus", "mp3"]):
            for rate in re.findall(r"\d+", self.help_for(f"a.sc -o x.{name} --rate 9000")):
                self.works(f"a.sc -o x.{name} --rate {rate}")
        self.follow("a.sc -o x.flac --rate 88201", "multiple of 10, or a rate up to 65535",
                    "a.sc -o x.flac --rate 88210", "a.sc -o x.flac --rate 65535")
        self.follow("a.sc -o x.flac --bits float", "--bits 8, 16 or 24, or write wav, aiff or caf",
                    *[f"a.sc -o x.flac --bits {bits}" for bits in [8, 16, 24]],
                    *[f"a.sc -o x.{name} --bits float" for name in ["wav", "aiff", "caf"]])

    def test_the_formats_offered_for_4_gib_start_writing(self):
        for bits, count in [("16", 6), ("float", 5)]:
            line = f"-e c:49000s --bits {bits} -o - --format"
            names = re.findall(r"wav|rf64|w64|caf|au|flac", self.help_for(f"{line} aiff"))
            self.assertEqual(len(names), count)
            for name in names:
                # FLAC would be long in coming, so it is stopped at its temporary file.
                process = self.start(*line.split(), name, env={"TMPDIR": "gone"},
                                     stderr=subprocess.STDOUT)
                self.assertRegex(process.stdout.read(4), b"RF64|riff|caff|.snd|gone")
                process.kill()

    def test_ranges_and_voices(self):
        for voice in self.help_for("a.sc --solo x").partition(":")[2].split():
            self.works(f"a.sc --solo {voice}")
        self.follow("a.sc --from 0", "count from 1; the very start is also 0s",
                    "a.sc --from 1", "a.sc --from 0s")
        self.follow("-e 'c:1 d' -o x.wav --from 3", "ends in bar 2, and the audio at 4s",
                    "-e 'c:1 d' -o x.wav --from 2", "-e 'c:1 d' -o x.wav --from 3.999s")

    def test_the_instruction_sets(self):
        advice = self.help_for("--version", status=0, env={"SCOREC_CPU": "z80"})
        for name in re.findall(r"'(\w+)'", advice):
            self.works("--version", env={"SCOREC_CPU": name})


class Levels(HelpTest):
    def test_lowering_the_volume_by_that_much_is_enough(self):
        for master in ["", "peaks clip", "peaks limit -9db", "compressor(threshold -3db, ratio 2)",
                       "compressor(threshold -9db, ratio 8, attack 0s) peaks limit -8db",
                       "compressor(threshold -30db, ratio 1.2) peaks clip"]:
            line = f"-e 'master {{ {master} }} volume %gdb [c e g]' -o x.wav"
            less = float(re.search(r"by ([\d.]+)db", self.help_for(line % 6, status=0))[1])
            self.works(line % (6 - less))

    def test_the_other_way_with_peaks(self):
        loud = "volume 1 [c e g]"
        self.follow(f"-e '{loud}' -o x.wav", "'peaks normalize' in the master block",
                    f"-e 'master {{ peaks normalize }} {loud}' -o x.wav", status=0)
        self.follow(f"-e '{loud}' -o x.wav --peaks limit", "use --peaks normalize",
                    f"-e '{loud}' -o x.wav --peaks limit --peaks normalize", status=0)
        for line, advice in [(f"-e 'master {{ peaks %s }} {loud}'", "'peaks limit' or 'peaks norm"),
                             (f"-e '{loud}' --peaks %s", "--peaks limit or --peaks normalize")]:
            self.follow(f"{line} -o x.wav" % "clip", advice, status=0)
            for mode in ["limit", "normalize"]:
                self.assertNotIn("clips", self.run_line(f"{line} -o x.wav --strict" % mode).err)

    def test_a_stem_that_clips_is_kept_whole_by_the_flags_offered(self):
        for name in ["wav", "flac", "ogg"]:
            line = f"-e 'volume 2 c' --stems {name} --format {name}"
            self.works(f"{line} {self.help_for(line, status=0).partition('or use ')[2]}")
            self.assertAlmostEqual(max(Wav(self.read(f"{name}/main.wav")).samples), 2, places=3)


class Usage(HelpTest):
    def test_spelling(self):
        for line, wrong in [("a.sc --rat 8000", "--rat"), ("a.sc --output x.wav", "--output"),
                            ("a.sc --threads 2", "--threads"), ("a.sc --quiet", "--quiet"),
                            ("lnt a.sc", "lnt"), ("help", "help"), ("version", "version"),
                            ("instruments pianno", "pianno")]:
            meant = re.fullmatch(r"did you mean '(.*)'\?", self.help_for(line))[1]
            self.works(line.replace(wrong, meant))

    def test_the_commands_that_are_quoted_run(self):
        self.works("check . --update")
        self.works("a.sc -o old.aiff")
        shutil.copy(self.folder / "a.sc", self.folder / "song.sc")
        self.works("check song.sc --update")
        for line, shown in [("--zzzzz", "--rate"), ("lint a.sc --watch", "--strict"),
                            ("instruments zzzzz", "piano"), ("check", "3 passed"), ("diff", "")]:
            command = re.search(r"'scorec (.*?)'", self.help_for(line))[1]
            self.assertIn(shown, self.works(command).out)

    def test_inputs(self):
        self.follow("lint", "-e 'c d e'", "lint a.sc", "lint -", "lint -e 'c d e'")
        self.follow("lint -e c d e", "-e 'c d e'", "lint -e 'c d e'")
        self.follow("lint .", "FOLDER/*.sc", "lint ./a.sc ./b.sc", status=3)
        self.follow("-e 'pattern p { c }' -o x.wav", "'c d e:2', or play a pattern by writing its",
                    "-e 'c d e:2' -o x.wav", "-e 'pattern p { c } p' -o x.wav", status=1)

    def test_outputs(self):
        self.write("x/a.sc", "c:16")
        self.write("whole.sc", 'include "b.sc"')
        self.follow("a.sc b.sc -o x.wav", "-o out/", "a.sc b.sc -o out/")
        self.assertEqual(self.files("out"), ["a.aiff", "b.aiff"])
        self.follow("-e c", "give -o FILE", "-e c -o x.wav")
        self.follow("a.sc -o a.sc --format wav", "another name", "a.sc -o z.sc --format wav")
        self.follow("whole.sc -o b.sc --format wav", "another name", "whole.sc -o z --format wav")
        self.follow("a.sc x/a.sc -o out/", "separate runs", "a.sc -o 1.wav", "x/a.sc -o 2.wav")
        self.follow("a.sc --stems out -o out/low.aiff", "another name with -o",
                    "a.sc --stems out -o out/mix.aiff")
        self.follow("a.sc --stems out --format mid", "--solo", "a.sc --solo low --format mid")
        for line in ["a.sc -o new.sc", "a.sc -o x.wav --format sc"]:
            self.follow(line, ".aiff or .wav, and give no --format", "a.sc -o x.wav")
        self.follow("a.mid -o m.sc --rate 8000", "when you render the score",
                    "a.mid -o m.sc", "m.sc --rate 8000")

    def test_listening_in_place_of_a_terminal(self):
        self.assertIn("a pipe or a file, or listen with 'scorec play'",
                      self.on_terminal("a.sc", "-o", "-", status=2))
        piped = self.works("a.sc -o -").stdout
        for env in [{"PATH": "", "SCOREC_PLAYER": ""}, {"SCOREC_PLAYER": "false"}]:
            self.assertIn("set SCOREC_PLAYER to a command", self.help_for("play a.sc", 3, env=env))
        self.works("play a.sc", env={"SCOREC_PLAYER": "cat > heard"})
        self.assertEqual(self.read("heard"), piped)


class Comparing(HelpTest):
    def test_check(self):
        self.follow("check a.sc", "adding --update", "check a.sc --update", "check a.sc", status=1)
        self.follow("check -", "the score's file", "check a.sc")
        self.follow("check --junit b.sc a.sc", "--junit report.xml",
                    "check --junit report.xml a.sc")
        os.mkdir(self.folder / "s")
        self.follow("check s --update", "a .sc file with music", status=1)
        for spoil in [lambda: os.remove(self.folder / "s/c.sc"), lambda: self.write("s/c.sc", "")]:
            for mend in [lambda: self.write("s/c.sc", "c:16"),
                         lambda: os.remove(self.folder / "s/c.sc.snap")]:
                self.write("s/c.sc", "c:16")
                self.works("check s --update")
                spoil()
                self.assertRegex(self.help_for("check s a.sc", 1), "restore the .*, or delete the")
                mend()
                self.works("check s a.sc")

    def test_diff(self):
        same = "diff a.sc a.sc"
        self.follow(f"{same} -o -", "give -o a file", f"{same} -o d.wav")
        self.follow(f"{same} --format wav", "add -o FILE", f"{same} --format wav -o d")
        self.follow(f"{same} -o d.mid", "name in .wav, .aiff or .flac",
                    *[f"{same} -o d.{name}" for name in ["wav", "aiff", "flac"]])
        self.follow(f"{same} -o d.wav --format mid", "--format wav, aiff or flac",
                    *[f"{same} -o d.wav --format {name}" for name in ["wav", "aiff", "flac"]])
        self.follow(f"{same} -o d.opus", "write the difference as wav", f"{same} -o d.wav")
        self.works("a.sc -o a.raw")
        self.follow("diff a.raw a.sc", "a WAV or AIFF file", "a.sc -o a.wav", "diff a.wav a.sc")
