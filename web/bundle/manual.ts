// The manual's pages on the language, as HTML and as help for single words.
import { readFileSync } from "node:fs";
import { Marked, type Tokens } from "marked";
import type { ManualPage } from "../content";

const PAGES = ["language", "songwriting", "sound-design", "sampler", "tutorial"].map((name) => ({
  name,
  markdown: readFileSync(`../docs/${name}.md`, "utf8"),
}));

/** As GitHub makes them, since the manual's links rely on that. */
function anchor(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
}

/** A link that leads out of these pages becomes plain text, and pictures are left out. */
function toHtml(name: string, markdown: string): string {
  const marked = new Marked({
    renderer: {
      heading({ depth, text, tokens }) {
        const id = `manual-${name}${depth > 1 ? `-${anchor(text)}` : ""}`;
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>`;
      },
      link({ href, tokens }) {
        const [file = "", section] = href.split("#");
        const page = file.replace(/\.md$/, "") || name;
        const text = this.parser.parseInline(tokens);
        const id = `manual-${page}${section ? `-${section}` : ""}`;
        return PAGES.some((each) => each.name === page) ? `<a href="#${id}">${text}</a>` : text;
      },
      image: () => "",
    },
  });
  return marked.parse(markdown, { async: false });
}

export function manualPages(): ManualPage[] {
  return PAGES.map(({ name, markdown }) => ({ name, html: toHtml(name, markdown) }));
}

function plainText({ text }: Tokens.TableCell): string {
  return text
    .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
    .replaceAll("` `", ", ")
    .replace(/`|\*\*/g, "");
}

const tableRows = PAGES.flatMap(({ markdown }) => new Marked().lexer(markdown))
  .filter((token): token is Tokens.Table => token.type === "table")
  .flatMap(({ header, rows }) => rows.map((cells) => ({ header, cells })));

/** The first row of a table that shows how the word is written, with a line for each cell. */
export function helpFor(word: string): string | undefined {
  const usage = new RegExp(`(^| )\`${word}\\b`);
  const row = tableRows.find(({ cells }) => usage.test(cells[0]?.text ?? ""));
  return row?.cells
    .map(
      (cell, i) =>
        (i && cell.text && row.cells.length > 2 ? `${row.header[i]?.text ?? ""}: ` : "") +
        plainText(cell),
    )
    .filter(Boolean)
    .join("\n");
}
