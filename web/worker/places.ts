// The compiler's lines and columns, as offsets into the text.
import type { Range } from "../protocol";

export const COMMENTS_AND_STRINGS = /["“](?:\\.|[^"”\n\\])*["”]|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
/** A pitch, a name or a chord symbol, with the glides, length and marks that follow it. */
const NOTE = /(?:["“][^"”\n]*["”])?(?:[\p{L}\p{M}\p{N}_#♯♭♮:.+!?→-]|(?<=-)>|\/\d)*/uy;

interface Line {
  start: number;
  text: string;
  columnStarts?: number[];
}

export class Places {
  private readonly lines: Line[] = [];
  private readonly isQuoted: Uint8Array;

  constructor(private readonly text: string) {
    this.isQuoted = new Uint8Array(text.length);
    for (const match of text.matchAll(COMMENTS_AND_STRINGS)) {
      this.isQuoted.fill(1, match.index + 1, match.index + match[0].length);
    }
    let start = 0;
    for (const line of text.split(/[\n\x85\u2028\u2029]/)) {
      this.lines.push({ start, text: line });
      start += line.length + 1;
    }
  }

  span(line: number, column: number, width: number): Range {
    return { from: this.offset(line, column), to: this.offset(line, column + width) };
  }

  note(line: number, column: number): Range {
    const from = (NOTE.lastIndex = this.offset(line, column));
    // A hit of a grid is one character of a string.
    const length = this.isQuoted[from] ? 1 : (NOTE.exec(this.text)?.[0].length ?? 0);
    return { from, to: from + Math.max(length, 1) };
  }

  /** A letter with its accents is one column. */
  private offset(lineNumber: number, column: number): number {
    const line = this.lines[lineNumber - 1];
    if (!line) {
      return this.text.length;
    }
    line.columnStarts ??= Array.from(line.text.matchAll(/\P{Mn}/gu), (match) => match.index);
    return line.start + (line.columnStarts[column - 1] ?? line.text.length);
  }
}
