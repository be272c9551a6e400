// What the build gathers from the rest of the project, for the page to hold.

export interface Example {
  name: string;
  title: string;
  text: string;
}

/** A rule of the editors' TextMate grammar. With `end`, it runs on to that. */
export interface SyntaxRule {
  scope: string;
  start: string;
  end?: string;
}

export interface Word {
  word: string;
  scope: string;
  /** Its row in the manual. */
  help?: string;
}

export interface ManualPage {
  name: string;
  html: string;
}

export interface Content {
  examples: Example[];
  rules: SyntaxRule[];
  words: Word[];
  manual: ManualPage[];
  workerScript: string;
  /** Deflated, in base64. */
  wasm: string;
}
