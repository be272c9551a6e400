// The highlighting rules and the words of the language, from the grammar for VS Code.
import { readFileSync } from "node:fs";
import type { SyntaxRule, Word } from "../content";
import { helpFor } from "./manual";

interface Grammar {
  patterns: { name: string; match?: string; begin?: string; end?: string }[];
}

const GRAMMAR = "../grammar/editors/vscode/scorec.tmLanguage.json";
const WORD_LIST = /^\\b\(\?:([\w|]+)\)\\b$/;

export function syntaxRules(): SyntaxRule[] {
  const { patterns } = JSON.parse(readFileSync(GRAMMAR, "utf8")) as Grammar;
  return patterns.map(({ name, match, begin, end }) => ({
    scope: name,
    // The page ignores letter case throughout. This also proves that JavaScript reads the rule.
    start: new RegExp((match ?? begin ?? "").replace("(?i)", "")).source,
    ...(end && { end }),
  }));
}

/** The built-in instruments are left out, since the library lists them with their summaries. */
export function words(): Word[] {
  return syntaxRules()
    .filter(({ scope }) => !scope.includes("builtin"))
    .flatMap(({ scope, start }) =>
      (WORD_LIST.exec(start)?.[1]?.split("|") ?? []).map((word) => {
        const help = helpFor(word);
        return { word, scope, ...(help && { help }) };
      }),
    );
}
