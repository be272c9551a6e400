// Completion of the language's words, the built-in instruments and the score's own names.
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { content } from "./content";
import { create } from "./dom";
import { callOnce } from "./engine";
import { highlighted, isProse } from "./syntax";

const WORD = /[\p{L}\p{M}\p{N}_]*$/u;
/** Notes and chords are most of what is typed, and Enter after one must only break the line. */
const NOTE_OR_LETTER = /^(?:.?|[a-g](?:bb?|n)?m?\d*|\d.*)$/iu;
const DEFINITION = /(?:^|[{}])\s*(pattern|instrument|voice)\s+([\p{L}\p{M}\p{N}_]+)\s*[{(]/gimu;

const words: Completion[] = content.words.map(({ word, scope, help }) => ({
  label: word,
  detail: /setting|oscillator|parameter/.exec(scope)?.[0] ?? "",
  ...(help && { info: help }),
}));

const builtins: Promise<Completion[]> = callOnce("instruments").then((instruments) =>
  instruments.map(({ name, summary, source, isDrum }) => ({
    label: name,
    detail: isDrum ? "drum" : "instrument",
    info: () => create("div", {}, summary, create("pre", {}, highlighted(source.trim()))),
  })),
);

export async function complete(context: CompletionContext): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  const before = state.sliceDoc(Math.max(state.doc.lineAt(pos).from, pos - 100), pos);
  const word = WORD.exec(before)?.[0] ?? "";
  const followsUse = /\buse\s+\S*$/i.test(before);
  if (
    isProse(syntaxTree(state).resolveInner(pos, -1).name) ||
    (NOTE_OR_LETTER.test(word) && !explicit && !followsUse)
  ) {
    return null;
  }
  const own = Array.from(
    state.doc.toString().matchAll(DEFINITION),
    ([, kind = "", label = ""]) => ({
      label,
      detail: kind.toLowerCase(),
    }),
  );
  const all = [...words, ...(await builtins), ...own];
  const options = all.filter(
    ({ detail }) => !followsUse || detail === "instrument" || detail === "drum",
  );
  // A word that is whole already needs no list, which would take the next Enter.
  return !explicit && options.some(({ label }) => label === word)
    ? null
    : { from: pos - word.length, options };
}
