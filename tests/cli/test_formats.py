"""The formats, and what each holds."""
import os
import shutil
import struct
import subprocess
import time
import unittest

from codec_support import HAS_MP3, writable
from support import CommandTest, Wav, chunks

SIGNATURES = {
    "aiff": b"FORM", "AIF": b"FORM", "aifc": b"FORM", "wav": b"RIFF", "rf64": b"RF64",
    "w64": b"riff", "caf": b"caff", "au": b".snd", "raw": b"", "flac": b"fLaC", "ogg": b"OggS",
    "opus": b"OggS", "mp3": b"ID3", "mid": b"MThd", "svg": b"<"}
SCORE = 'title "Étude 練習" composer "Anon" comment "a & b" pan -0.5 wave saw c:16 loop e'


class Formats(CommandTest):
    def test_a_pipe_a_second_later_gets_the_same_bytes(self):
        cases = [(name, "16") for name in writable(SIGNATURES)] + [
            (name, "float") for name in ["aiff", "wav", "rf64", "w64", "caf"]]
        for name, bits in cases:
            self.scorec("-e", SCORE, "-o", f"{bits}.{name}", "--bits", bits)
        time.sleep(1 - time.time() % 1)
        for name, bits in cases:
            with self.subTest(name=name, bits=bits):
                piped = self.scorec("-e", SCORE, "-o", "-", "--format", name, "--bits", bits).stdout
                self.assertTrue(piped.startswith(SIGNATURES[name]))
                self.assertEqual(piped, self.read(f"{bits}.{name}"))

    def test_each_depth_rounds_the_same_samples(self):
        exact = self.render(SCORE).samples
        for bits in [8, 16, 24, 32]:
            scale = 2 ** (bits - 1)
            stored = self.render(SCORE, bits=str(bits)).samples
            self.assertEqual(len(stored), len(exact))
            self.assertLessEqual(max(abs(a - b) for a, b in zip(stored, exact)) * scale, 0.5)

    def test_byte_order(self):
        def written(name):
            return self.scorec("-e", SCORE, "-o", "-", "--format", name, "--bits", "24").stdout

        little, big = Wav(written("wav")).chunks[b"data"], chunks(written("aiff"))[b"SSND"][8:]
        self.assertEqual(written("raw"), little)
        self.assertEqual([big[byte::3] for byte in (0, 1, 2)],
                         [little[byte::3] for byte in (2, 1, 0)])

    def test_tags(self):
        for name in writable(["aiff", "wav", "rf64", "caf", "flac", "ogg", "opus", "mp3"]):
            written = self.scorec("-e", SCORE, "-o", "-", "--format", name).stdout
            for text in ["Étude 練習", "Anon", "a & b"]:
                self.assertIn(text.encode(), written, name)

    def test_opus_is_48_khz_unless_told_otherwise(self):
        for words, rate in [(("-e", "c:8"), 48000), (("-e", "master { rate 16000 } c:8"), 16000),
                            (("-e", "c:8", "--rate", "8000"), 8000)]:
            self.scorec(*words, "-o", "x.opus")
            head = self.read("x.opus").partition(b"OpusHead")[2]
            self.assertEqual(struct.unpack_from("<I", head, 4), (rate,))

    def test_what_a_format_cannot_hold_is_refused_with_the_way_out(self):
        for words, way_out in [
            ("-e c -o x.opus --rate 44100", "48000"), ("-e c -o x.mp3 --rate 96000", "44100"),
            ("-e c -o x.flac --rate 88201", "multiple of 10"), ("-e c -o x.flac --bits 32", "24"),
            ("-e c -o x.flac --bits float", "24"), ("-e c:49000s -o x.aiff", "rf64"),
        ]:
            if HAS_MP3 or "mp3" not in words:
                self.assertIn(way_out, self.scorec(*words.split(), status=2).err)
        self.assertEqual(self.files(), [])

    def test_a_wav_past_4_gib_becomes_rf64(self):
        def header(seconds):
            return self.start("-e", f"c:{seconds}s", "-o", "-").stdout.read(200)

        self.assertEqual(header(48000)[:8], b"RIFF" + struct.pack("<I", 36 + 48000 * 88200))
        large = header(49000)
        self.assertEqual(large[:4], b"RF64")
        self.assertEqual(struct.unpack_from("<QQ", chunks(large)[b"ds64"], 8),
                         (49000 * 88200, 49000 * 44100))

    def test_a_float_wav_has_a_cbsize_field(self):
        for score in ["c:16", "pan 1 c:16", SCORE]:
            written = self.scorec("-e", score, "-o", "-", "--bits", "float").stdout
            raw = self.scorec("-e", score, "-o", "-", "--bits", "float", "--format", "raw").stdout
            self.assertEqual(chunks(written)[b"fmt "][16:], b"\0\0")
            self.assertEqual(chunks(written)[b"data"], raw)
            self.assertEqual(struct.unpack_from("<I", written, 4), (len(written) - 8,))

    def test_an_au_header_has_an_empty_annotation(self):
        written = self.scorec("-e", "c:1s", "-o", "-", "--format", "au").stdout
        self.assertEqual(struct.unpack_from(">6I", written),
                         (0x2E736E64, 32, 88200, 3, 44100, 1))
        self.assertEqual((written[24:32], len(written)), (bytes(8), 32 + 88200))

    @unittest.skipUnless(shutil.which("sox"), "needs SoX")
    def test_sox_reads_every_uncompressed_format_without_a_warning(self):
        for name in ["wav", "au", "aifc", "w64", "caf"]:
            for bits in ["8", "16", "24", "32", "float"]:
                path = "x.aiff" if name == "aifc" and bits != "float" else f"x.{name}"
                self.scorec("-e", SCORE, "-o", path, "--bits", bits)
                done = subprocess.run(["sox", path, "-n"], cwd=self.folder, capture_output=True)
                self.assertEqual((done.returncode, done.stderr), (0, b""), (path, bits))

    def test_a_stream_that_needs_a_temporary_file_follows_tmpdir(self):
        os.mkdir(self.folder / "spool")
        for name in writable(["flac", "mp3"]):
            words = ("-e", "c:8", "-o", "-", "--format", name)
            os.utime(self.folder / "spool", (0, 0))
            written = self.scorec(*words, env={"TMPDIR": "spool"}).stdout
            self.assertGreater(os.stat(self.folder / "spool").st_mtime, 0)
            self.assertEqual(self.files("spool"), [])
            self.assertEqual(self.scorec(*words, env={"TMPDIR": ""}).stdout, written)
            self.assertRegex(self.scorec(*words, env={"TMPDIR": "gone"}, status=3).err,
                             "^gone: error: .*temporary file.*\nhelp: set TMPDIR")
            self.scorec("-e", "c:8", "-o", f"x.{name}", env={"TMPDIR": "gone"})
