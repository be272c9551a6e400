// The text, with the compiler's diagnostics and the notes that are sounding.
import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import {
  type ChangeDesc,
  ChangeSet,
  EditorState,
  StateEffect,
  StateField,
} from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { Diagnostic, Note, Range } from "../protocol";
import { complete } from "./completion";
import { voiceColor } from "./dom";
import { highlighter, language } from "./syntax";

const MAX_LIT_NOTES = 200;

const setLights = StateEffect.define<DecorationSet>();
const lights = StateField.define({
  create: () => Decoration.none,
  update: (value, { effects, changes }) =>
    effects.find((effect) => effect.is(setLights))?.value ?? value.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;
  /** The edits since the text from which the notes come. */
  private edits: ChangeDesc = ChangeSet.empty(0);
  private litNotes: Note[] = [];

  constructor(
    parent: HTMLElement,
    private readonly onEdit: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, with nothing to undo. */
  open(text: string): void {
    const extensions = [
      language,
      syntaxHighlighting(highlighter),
      lineNumbers(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      bracketMatching(),
      closeBrackets(),
      history(),
      autocompletion({ override: [complete], icons: false }),
      lights,
      keymap.of([
        { key: "Tab", run: acceptCompletion },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Score" }),
      EditorView.updateListener.of(({ docChanged, changes }) => {
        if (docChanged) {
          this.edits = this.edits.composeDesc(changes.desc);
          this.onEdit();
        }
      }),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
    this.view.scrollDOM.scrollTop = 0;
    this.markCompiled();
  }

  /** The notes given from now on come from the present text. */
  markCompiled(): void {
    this.edits = ChangeSet.empty(this.view.state.doc.length);
  }

  showDiagnostics(diagnostics: Diagnostic[]): void {
    const marks = diagnostics.flatMap(({ range, severity, message, help }) =>
      range
        ? {
            ...range,
            severity: severity === "note" ? ("info" as const) : severity,
            message: help ? `${message}\nhelp: ${help}` : message,
          }
        : [],
    );
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  select({ from, to }: Range): void {
    const end = this.view.state.doc.length;
    this.view.dispatch({
      selection: { anchor: Math.min(from, end), head: Math.min(to, end) },
      scrollIntoView: true,
    });
    this.view.focus();
  }

  light(sounding: Note[]): void {
    // Several notes may come from one place, such as a chord symbol.
    const byPlace = new Map(sounding.map((note) => [note.range?.from, note]));
    const notes = [...byPlace.values()].slice(0, MAX_LIT_NOTES);
    if (
      notes.length === this.litNotes.length &&
      notes.every((note, i) => note === this.litNotes[i])
    ) {
      return;
    }
    this.litNotes = notes;
    const marks = notes.flatMap(({ range, voice }) => {
      const { from, to } = range ? this.moved(range) : { from: 0, to: 0 };
      return from < to
        ? Decoration.mark({ class: `sounding ${voiceColor(voice)}` }).range(from, to)
        : [];
    });
    this.view.dispatch({ effects: setLights.of(Decoration.set(marks, true)) });
  }

  /** The first playing of the note that is written nearest to the cursor, if possible on its line. */
  noteAtCursor(notes: Note[]): Note | undefined {
    const { doc, selection } = this.view.state;
    const cursor = selection.main.head;
    const line = doc.lineAt(cursor);
    let nearest,
      least = Infinity;
    for (const note of notes) {
      if (note.range) {
        const { from, to } = this.moved(note.range);
        const isOnLine = from >= line.from && from <= line.to;
        const distance = Math.max(from - cursor, cursor - to, 0) + (isOnLine ? 0 : doc.length);
        if (distance < least) {
          [nearest, least] = [note, distance];
        }
      }
    }
    return nearest;
  }

  private moved({ from, to }: Range): Range {
    const end = this.edits.length;
    return {
      from: this.edits.mapPos(Math.min(from, end), 1),
      to: this.edits.mapPos(Math.min(to, end), -1),
    };
  }
}
