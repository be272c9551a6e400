// Joins the parts of the page: each change of the score is compiled, shown and handed to the player.
import type { Compiled, Diagnostic, Source } from "../protocol";
import { find } from "./dom";
import { Editor } from "./editor";
import { Engine } from "./engine";
import { download, Files } from "./files";
import { Library } from "./library";
import { copyLink, forgetLink, linkedText } from "./link";
import { diagnosticOf, messageOf, notifyDone, notifyFailure, showProblems } from "./messages";
import { Mixer } from "./mixer";
import { Player } from "./player";
import { setUpReference } from "./reference";
import { barAt, secondsAt } from "./timeline";
import { Transport } from "./transport";

const TYPING_PAUSE_MS = 250;

const editor = new Editor(find("editor", HTMLDivElement), () => {
  forgetLink();
  library.save(editor.text);
  compileAfter(TYPING_PAUSE_MS);
});
const library = new Library((text) => {
  forgetLink();
  player.load(null);
  mixer.reset();
  editor.open(text);
  showDiagnostics([]);
  wantedStart = null;
  compileAfter(0);
});
const files = new Files(
  (name, text) => {
    library.openText(name, text);
    library.save(editor.text);
  },
  () => compileAfter(0),
);
const mixer = new Mixer(() => compileAfter(0));
const player = new Player(() => transport.show(), notifyFailure);
const transport = new Transport(player, editor);

// ---- Compiling ----

type Start = "playhead" | "cursor";

/** The compilation that is due or under way. */
let pending: { timer: number; engine?: Engine } | null = null;
let hasErrors = false;
/** Play was pressed during that compilation. */
let wantedStart: Start | null = null;

function source(): Source {
  return { name: library.name, text: editor.text, files: files.kept };
}

function compileAfter(delayMs: number): void {
  clearTimeout(pending?.timer);
  pending?.engine?.close();
  pending = { timer: setTimeout(() => void compile(), delayMs) };
  document.body.ariaBusy = "true";
}

async function compile(): Promise<void> {
  const engine = new Engine();
  pending = { timer: 0, engine };
  const compiled = await engine
    .call("load", source(), mixer.mix)
    .catch((error: unknown): Compiled => ({
      value: null,
      diagnostics: [diagnosticOf("error", messageOf(error))],
      missingFiles: [],
    }));
  const score = compiled.value;
  pending = null;
  hasErrors = !score;
  files.missing = compiled.missingFiles;
  showDiagnostics([...compiled.diagnostics, ...pageNotes(compiled)]);
  if (score) {
    editor.markCompiled();
    mixer.show(score.voices);
    player.load({ engine, score });
  } else {
    engine.close();
  }
  document.body.ariaBusy = "false";
  if (wantedStart) {
    play(wantedStart);
  }
}

/** What the compiler cannot know of the page. */
function pageNotes({ value: score, missingFiles }: Compiled): Diagnostic[] {
  if (!score && missingFiles.length) {
    return [
      diagnosticOf(
        "note",
        "this page sees only the files that you open or drop on it; SF3 fonts and samples need the scorec command",
      ),
    ];
  }
  if (score && score.notes.length < score.noteCount) {
    return [
      diagnosticOf(
        "note",
        `all ${score.noteCount} notes play, but only the first ${score.notes.length} are shown`,
      ),
    ];
  }
  return [];
}

function showDiagnostics(diagnostics: Diagnostic[]): void {
  editor.showDiagnostics(diagnostics);
  showProblems(diagnostics, (range) => editor.select(range));
}

// ---- Playing ----

function play(start: Start): void {
  const score = player.program?.score;
  wantedStart = pending && start;
  if (pending) {
    if (!pending.engine) {
      compileAfter(0);
    }
  } else if (hasErrors || !score?.frames) {
    notifyDone(hasErrors ? "Mend the score's errors first." : "There is no music yet. Try c d e:2");
  } else if (start === "cursor") {
    const seconds = editor.noteAtCursor(score.notes)?.startSeconds ?? 0;
    player.play(secondsAt(score, Math.floor(barAt(score, seconds))));
  } else {
    player.play();
  }
}

function playOrStop(): void {
  if (player.isPlaying || wantedStart) {
    wantedStart = null;
    player.stop();
  } else {
    play("playhead");
  }
}

// ---- Controls ----

find("play", HTMLButtonElement).onclick = playOrStop;
find("play-here", HTMLButtonElement).onclick = () => play("cursor");
find("share", HTMLButtonElement).onclick = () => copyLink(editor.text).catch(notifyFailure);
for (const format of ["sc", "wav", "mid"] as const) {
  find(`download-${format}`, HTMLButtonElement).onclick = () => {
    find("downloads", HTMLDivElement).hidePopover();
    download(source(), format).catch(notifyFailure);
  };
}
// This goes first, since the editor has a use of its own for the keys.
addEventListener(
  "keydown",
  (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      event.stopPropagation();
      if (event.shiftKey) {
        play("cursor");
      } else if (!event.repeat) {
        playOrStop();
      }
    }
  },
  { capture: true },
);
setUpReference((text) => {
  library.openText("example.sc", text);
  play("playhead");
});

// ---- Starting ----

/** The link stays in the address until the text changes, so that a reload finds it again. */
async function openLink(): Promise<boolean> {
  const { href } = location;
  const text = await linkedText();
  if (text !== null) {
    library.openLinked(text);
    history.replaceState(null, "", href);
  }
  return text !== null;
}

addEventListener("hashchange", () => void openLink());
void openLink().then((isOpen) => {
  if (!isOpen) {
    library.openLast();
  }
});
