"""usage: font_seeds.py SCOREC FOLDER. Writes the seeds of font_fuzz.c."""
import pathlib
import subprocess
import sys

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
import sf2  # noqa: E402

scorec, folder = sys.argv[1], pathlib.Path(sys.argv[2])
ogg = subprocess.run([scorec, "-e", "a4:64", "-o", "-", "--format", "ogg", "--rate", "8000"],
                     capture_output=True, check=True).stdout
points = sf2.sine(441, 100, peak=0.5)
every_generator = {name: 1 for name in sf2.GENERATORS
                   if name not in ("instrument", "keys", "velocities", "sample")}
folder.mkdir(parents=True, exist_ok=True)
for name, content in {
    "varied.sf2": sf2.varied_font(),
    "deep.sf2": sf2.varied_font(version=(2, 4), has_low_bytes=True),
    "generators.sf2": sf2.simple_font({
        **every_generator, "start_coarse": 0, "loop_start_coarse": 0, "loop_end_coarse": 0,
        "sample": sf2.Sample(sf2.sine(441, 100), (10, 90))}),
    "compressed.sf3": sf2.simple_font({"modes": 1, "sample": sf2.Sample(ogg, (10, 90))},
                                      version=(3, 1), is_padded=False),
    "looped.wav": sf2.wav(points, points, root=60, cents=10, loop=(10, 90)),
}.items():
    (folder / name).write_bytes(content)
