// Files in and out: those that are opened or dropped, those kept for the score to use, and downloads.
import type { Format, Source } from "../protocol";
import { create, find } from "./dom";
import { callOnce } from "./engine";
import { dismissNotice, notify, notifyDone, notifyFailure } from "./messages";

const FOR_THE_COMMAND = /\.(sf3|sfz|wav|aif[fc]?|flac|og[ga]|opus|mp3|caf|w64|rf64|au)$/i;
const MAX_SCORE_BYTES = 16 << 20;
const DOWNLOAD_LIFE_MS = 60_000;

function withExtension(name: string, extension: string): string {
  return `${name.replace(/\.[^.]*$/, "")}.${extension}`;
}

export async function download(source: Source, format: Format): Promise<void> {
  const name = withExtension(source.name, format);
  notify(`Making ${name}…`);
  const { value, diagnostics } =
    format === "sc"
      ? { value: new Blob([source.text]), diagnostics: [] }
      : await callOnce("convert", source, format);
  if (!value) {
    notify(`Could not make ${name}.`, diagnostics);
    return;
  }
  const href = URL.createObjectURL(new Blob([value], { type: "application/octet-stream" }));
  create("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS);
  notifyDone(`Downloaded ${name}.`, diagnostics);
}

export class Files {
  /** Fonts and included scores. */
  kept: File[] = [];
  /** What the open score has asked for in vain, in lower case. */
  missing: string[] = [];
  private readonly list = find("files", HTMLUListElement);

  constructor(
    private readonly onScore: (name: string, text: string) => void,
    private readonly onKeptChange: () => void,
  ) {
    const picker = find("picker", HTMLInputElement);
    find("open", HTMLButtonElement).onclick = () => picker.click();
    picker.onchange = () => {
      this.openAll([...(picker.files ?? [])]).catch(notifyFailure);
      picker.value = "";
    };
    // These go first, or the editor would paste a file's bytes.
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(type, this.onDrag, { capture: true });
    }
  }

  private readonly onDrag = (event: DragEvent): void => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle("dropping", event.type === "dragover");
      if (event.type === "drop") {
        this.openAll([...event.dataTransfer.files]).catch(notifyFailure);
      }
    }
  };

  /** Fonts go first, since they change what a MIDI file becomes. */
  private async openAll(files: File[]): Promise<void> {
    const isFont = (file: File) => /\.sf2$/i.test(file.name);
    const isWanted = (file: File) =>
      this.missing.includes(file.name.normalize().toLowerCase()) ||
      this.kept.some(({ name }) => name === file.name);
    dismissNotice();
    for (const file of [...files.filter(isFont), ...files.filter((each) => !isFont(each))]) {
      if (FOR_THE_COMMAND.test(file.name)) {
        notify(
          `${file.name} needs the scorec command. This page opens scores, MIDI files and SF2 fonts.`,
        );
      } else if (isFont(file) || isWanted(file)) {
        this.keep([...this.kept.filter(({ name }) => name !== file.name), file]);
      } else if (file.size > MAX_SCORE_BYTES) {
        notify(`${file.name} is over 16 MiB, so it needs the scorec command.`);
      } else {
        await this.openScore(file);
      }
    }
  }

  private async openScore(file: File): Promise<void> {
    const { value, diagnostics } = await callOnce("importFile", file, this.kept);
    if (!value || value.size > MAX_SCORE_BYTES) {
      notify(
        `Could not open ${file.name}${value ? ": its score is over 16 MiB" : ""}.`,
        diagnostics,
      );
      return;
    }
    if (diagnostics.length) {
      notify(`Opened ${file.name}.`, diagnostics);
    }
    this.onScore(withExtension(file.name, "sc"), await value.text());
  }

  private keep(files: File[]): void {
    this.kept = files;
    this.list.replaceChildren(
      ...files.map((file) => {
        const remove = create("button", { ariaLabel: `Remove ${file.name}`, title: "Remove" }, "×");
        remove.onclick = () => this.keep(this.kept.filter((each) => each !== file));
        return create("li", {}, create("span", {}, file.name), remove);
      }),
    );
    this.onKeptChange();
  }
}
