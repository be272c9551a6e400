// What passes between the page and a worker.

/** Offsets into the score's text, in UTF-16 units. */
export interface Range {
  from: number;
  to: number;
}

export interface Remark {
  message: string;
  /** "3:14", or "drums.sc:3:14" in another file; empty if it concerns no place. */
  place: string;
  range: Range | null;
}

export interface Diagnostic extends Remark {
  severity: "error" | "warning" | "note";
  help: string | null;
  related: Remark[];
}

export interface Note {
  startSeconds: number;
  endSeconds: number;
  /** MIDI keys, with their fractions. They differ in a glide. */
  key: number;
  endKey: number;
  voice: number;
  isDrum: boolean;
  isHeard: boolean;
  range: Range | null;
}

export interface Score {
  title: string | null;
  rateHz: number;
  channels: number;
  frames: number;
  /** The frames are those of the audio, and `startSeconds` is where `loop` is written. */
  loop: { startFrame: number; endFrame: number; startSeconds: number } | null;
  writtenSeconds: number;
  voices: string[];
  /** 0 with a pickup, and otherwise 1. */
  firstBar: number;
  barLineSeconds: number[];
  /** Sorted by start. A huge score has only its first ones here. */
  notes: Note[];
  noteCount: number;
}

export interface Instrument {
  name: string;
  summary: string;
  source: string;
  isDrum: boolean;
}

export interface Source {
  name: string;
  text: string;
  /** The fonts and included scores that the user has opened. */
  files: File[];
}

export interface Mix {
  solo: string[];
  mute: string[];
}

export type Format = "wav" | "mid" | "sc";

/** `value` is null after an error. */
export interface Outcome<T> {
  value: T | null;
  diagnostics: Diagnostic[];
}

export interface Compiled extends Outcome<Score> {
  /** The names of the files that were looked for in vain, in lower case. */
  missingFiles: string[];
}

export interface Methods {
  instruments(): Instrument[];
  /** The text of a score, or that which a MIDI file becomes. */
  importFile(file: File, files: File[]): Outcome<Blob>;
  convert(source: Source, format: Format): Outcome<Blob>;
  /** Compiles a score for `read`. */
  load(source: Source, mix: Mix): Compiled;
  /** The next channels of audio, in which a loop repeats for ever. They are empty at the end. */
  read(frame: number): Float32Array<ArrayBuffer>[];
}

export interface Call {
  module: WebAssembly.Module;
  method: keyof Methods;
  parameters: unknown[];
}

export type Reply = { result: unknown } | { failure: string };
