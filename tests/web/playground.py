"""What the playground's tests share: the page from disk, beside the command."""
import json
import os
import pathlib
import sys
import tempfile
import unittest

from browser import CHROMIUM, CONTROL, Browser, Tab

sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
from support import ROOT, CommandTest  # noqa: E402

PAGE = pathlib.Path(os.environ.get("PLAYGROUND", ROOT / "build/web/index.html"))
# Records every block that the page gives to the speakers.
LISTENER = """
window.blocks = [];
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (time) {
  blocks.push({frame: time * this.context.sampleRate, left: this.buffer.getChannelData(0)});
  start.call(this, time);
};
"""


@unittest.skipUnless(CHROMIUM, "needs Chromium")
class PlaygroundTest(CommandTest):
    """A test also fails if the page throws, logs an error or fetches anything."""

    @classmethod
    def setUpClass(cls):
        profile = tempfile.TemporaryDirectory()
        cls.addClassCleanup(profile.cleanup)
        cls.browser = Browser(profile.name)
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        super().setUp()
        self.downloads = self.folder / "downloads"
        self.tab = Tab(self.browser, self.downloads)
        self.addCleanup(self.tab.close)
        self.tab.call("Page.addScriptToEvaluateOnNewDocument", source=LISTENER)
        self.visit()

    def tearDown(self):
        self.assertEqual(self.tab.events("Runtime.exceptionThrown"), [])
        self.assertEqual([event for event in self.tab.events("Log.entryAdded")
                          if event["entry"]["level"] == "error"], [])
        urls = [event["request"]["url"] for event in self.tab.events("Network.requestWillBeSent")]
        self.assertEqual({url for url in urls if not url.startswith(("blob:", "data:"))},
                         {PAGE.as_uri()})

    def visit(self, fragment=""):
        self.tab.visit(PAGE.as_uri() + fragment)
        self.settle()

    def settle(self):
        self.tab.wait_for("document.body.ariaBusy == 'false'")

    def wait_for_text(self, selector, text):
        self.tab.wait_for(f"document.querySelector({json.dumps(selector)})?.textContent"
                          f".includes({json.dumps(text)})")

    def enter(self, text):
        """In place of the whole score."""
        self.tab.click(".cm-scroller")
        self.tab.press("a", CONTROL)
        self.tab.type(text)
        self.tab.wait_for("JSON.parse(localStorage[scores.value] ?? '{}').text == "
                          + json.dumps(text))
        self.settle()

    def choose(self, value):
        self.tab.evaluate(f"scores.value = {json.dumps(value)}; "
                          "scores.dispatchEvent(new Event('change'))")
        self.settle()

    def drop(self, name, content):
        self.tab.drop(self.folder / self.write(name, content))

    def download(self, name):
        self.tab.click("[popovertarget]")
        self.tab.click(f"#download-{name.rpartition('.')[2]}")
        path = self.downloads / name
        self.wait_until(lambda: path.exists() and path.stat().st_size
                        and self.files("downloads") == [name])
        data = path.read_bytes()
        path.unlink()
        return data

    def heard(self, frames):
        """The first frames of the left channel that were played."""
        self.tab.wait_for(f"blocks.reduce((sum, block) => sum + block.left.length, 0) >= {frames}")
        return self.tab.evaluate(f"blocks.flatMap(block => [...block.left]).slice(0, {frames})")
