// Compiling and writing, with the user's files in place of a file system.
import type { Diagnostic, Format, Instrument, Outcome, Remark, Source } from "../protocol";
import type { Flag, Module, Pointer } from "./module";
import { COMMENTS_AND_STRINGS, Places } from "./places";

const SEVERITIES = ["error", "warning", "note"] as const;
/** The files that the library tries for `soundfont "default"`. */
const DEFAULT_FONT = /^default(-gm)?\.sf2$/;
/** Help on where to install a file, which is of no use in a browser. */
const INSTALLING_HELP = "SCOREC_PATH";
const MAX_DIAGNOSTICS = 100;

function readFile(file: Blob): Uint8Array {
  return new Uint8Array(new FileReaderSync().readAsArrayBuffer(file));
}

function lastFont(files: File[]): File | undefined {
  return files.findLast((file) => /\.sf2$/i.test(file.name));
}

export class Compiler {
  readonly diagnostics: Diagnostic[] = [];
  readonly missingFiles = new Set<string>();
  /** Of the text that was compiled, if the page has that text. */
  places: Places | null = null;
  private name = "";
  private files: File[] = [];
  private readonly loadedFiles = new Map<File, Pointer>();

  constructor(readonly module: Module) {
    module.host.host_file = (path, size) => this.loadFile(module.string(path), size);
    module.host.host_diagnostic = (
      isRelated,
      severity,
      message,
      help,
      file,
      line,
      column,
      width,
    ) => {
      const remark = this.remark(
        module.string(message),
        module.optionalString(file),
        line,
        column,
        width,
      );
      if (this.diagnostics.length >= MAX_DIAGNOSTICS) {
        return;
      }
      if (isRelated) {
        this.diagnostics.at(-1)?.related.push(remark);
      } else {
        this.diagnostics.push({
          ...remark,
          severity: SEVERITIES[severity] ?? "note",
          help: help && !module.string(help).includes(INSTALLING_HELP) ? module.string(help) : null,
          related: [],
        });
      }
    };
  }

  instruments(): Instrument[] {
    const { module } = this;
    const instruments: Instrument[] = [];
    module.host.host_instrument = (name, summary, source, isDrum) =>
      instruments.push({
        name: module.string(name),
        summary: module.string(summary),
        source: module.string(source),
        isDrum: isDrum !== 0,
      });
    module.exports.bridge_list_instruments();
    return instruments;
  }

  /** A score that says nothing of fonts is played with the one that was opened last. */
  compile({ name, text, files }: Source): boolean {
    this.places = new Places(text);
    const choosesFont = /\bsoundfont\b/i.test(text.replace(COMMENTS_AND_STRINGS, ""));
    const font = choosesFont ? undefined : lastFont(files);
    return this.compileBytes(name, new TextEncoder().encode(text), files, font);
  }

  convert(source: Source, format: Format): Outcome<Blob> {
    if (!this.compile(source)) {
      return { value: null, diagnostics: this.diagnostics };
    }
    this.diagnostics.length = 0; // the page shows those already
    return this.write(format);
  }

  importFile(file: File, files: File[]): Outcome<Blob> {
    const { module } = this;
    const bytes = readFile(file);
    if (/^(MThd|RIFF[^]{4}RMID)/.test(String.fromCharCode(...bytes.subarray(0, 12)))) {
      return this.compileBytes(file.name, bytes, files, lastFont(files))
        ? this.write("sc")
        : { value: null, diagnostics: this.diagnostics };
    }
    return this.collect(() =>
      module.exports.bridge_decode(
        module.putString(file.name),
        module.putBytes(bytes),
        bytes.length,
      ),
    );
  }

  private compileBytes(name: string, bytes: Uint8Array, files: File[], font?: File): boolean {
    const { module } = this;
    this.name = name;
    this.files = files;
    const fontName = font ? module.putString(font.name) : 0;
    const text = module.putBytes(bytes);
    return (
      module.exports.bridge_compile(module.putString(name), text, bytes.length, fontName) !== 0
    );
  }

  private write(format: Format): Outcome<Blob> {
    return this.collect(() => this.module.exports.bridge_write(this.module.putString(format)));
  }

  private collect(write: () => Flag): Outcome<Blob> {
    const parts: Uint8Array<ArrayBuffer>[] = [];
    this.module.host.host_write = (bytes, size) =>
      parts.push(this.module.bytes(bytes, size).slice());
    return { value: write() ? new Blob(parts) : null, diagnostics: this.diagnostics };
  }

  /** A browser does not tell a file's folder, so a path is matched by its last part. */
  private loadFile(path: string, size: Pointer): Pointer {
    const name = path
      .replace(/.*[/\\]/, "")
      .normalize()
      .toLowerCase();
    const file =
      this.files.find((each) => each.name.normalize().toLowerCase() === name) ??
      (DEFAULT_FONT.test(name) ? lastFont(this.files) : undefined);
    if (!file) {
      if (path !== this.name) {
        this.missingFiles.add(name);
      }
      return 0;
    }
    const pointer = this.loadedFiles.get(file) ?? this.module.putBytes(readFile(file));
    this.loadedFiles.set(file, pointer);
    this.module.putSize(size, file.size);
    return pointer;
  }

  private remark(
    message: string,
    file: string | null,
    line: number,
    column: number,
    width: number,
  ): Remark {
    const range =
      file === this.name && line ? (this.places?.span(line, column, width) ?? null) : null;
    const parts = [this.places && file === this.name ? null : file, line, column];
    return { message, place: parts.filter(Boolean).join(":"), range };
  }
}
