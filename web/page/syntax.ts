// Highlighting, by the rules of the editors' own grammar.
import { StreamLanguage } from "@codemirror/language";
import { highlightCode, Tag, tagHighlighter } from "@lezer/highlight";
import { content } from "./content";
import { create } from "./dom";

/** The style of "support.class.builtin" is for "support-class", or else for "support". */
const rules = content.rules.map(({ scope, start, end }, index) => {
  const [kind = "", subkind = ""] = scope.split(".");
  return {
    token: `rule${index}`,
    tag: Tag.define(),
    class: `syntax-${kind} syntax-${kind}-${subkind}`,
    start: new RegExp(start, "iy"),
    end: end === undefined ? null : new RegExp(`.*?${end}`, "iy"),
  };
});

const OTHER = /[\p{L}\p{M}\p{N}_]+|[^]/uy;

interface State {
  openRule: (typeof rules)[number] | undefined;
}

export const language = StreamLanguage.define<State>({
  startState: () => ({ openRule: undefined }),
  token(stream, state) {
    // The rules look at what precedes a word, which stream.match would hide from them.
    const take = (pattern: RegExp) => {
      pattern.lastIndex = stream.pos;
      const length = pattern.exec(stream.string)?.[0].length ?? 0;
      stream.pos += length;
      return length > 0;
    };
    const rule = state.openRule ?? rules.find(({ start }) => take(start));
    state.openRule = rule?.end && !take(rule.end) ? rule : undefined;
    if (state.openRule) {
      stream.skipToEnd();
    } else if (!rule) {
      take(OTHER);
    }
    return rule?.token ?? null;
  },
  tokenTable: Object.fromEntries(rules.map(({ token, tag }) => [token, tag])),
  languageData: {
    commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
    closeBrackets: { brackets: ["{", "[", "(", '"'] },
  },
});

export const highlighter = tagHighlighter(rules);

/** Whether a node of the syntax tree is a comment or a string. */
export function isProse(nodeName: string): boolean {
  return rules.some(
    (rule) => rule.token === nodeName && /^syntax-(comment|string) /.test(rule.class),
  );
}

export function highlighted(text: string): DocumentFragment {
  const fragment = new DocumentFragment();
  highlightCode(
    text,
    language.parser.parse(text),
    highlighter,
    (code, className) => fragment.append(create("span", { className }, code)),
    () => fragment.append("\n"),
  );
  return fragment;
}
