// The menu of scores, and which of them is open. An example or a link becomes a draft when edited.
import { content } from "./content";
import { create, find } from "./dom";
import * as drafts from "./drafts";
import { notify } from "./messages";

const NEW = "new";
const DELETE = "delete";
/** The key of a score that is neither an example nor a draft. */
const LOOSE = "loose";
const NEW_TEXT = "tempo 120\nuse piano\n\nc4:4 e g c5 | g4:1 |\n";
const MAX_TITLE_LENGTH = 60;

function titleOf(name: string, text: string): string {
  return (/^[ \t]*title[ \t]+"(.+?)"/im.exec(text)?.[1] ?? name).slice(0, MAX_TITLE_LENGTH);
}

export class Library {
  private readonly menu = find("scores", HTMLSelectElement);
  private open = { key: LOOSE, name: "", title: "", text: "" };
  private listed = "";

  constructor(private readonly onOpen: (text: string) => void) {
    this.menu.onchange = () => this.choose(this.menu.value);
    addEventListener("storage", () => this.list());
    addEventListener("beforeunload", (event) => {
      if (drafts.hasUnstoredDrafts()) {
        event.preventDefault();
      }
    });
  }

  /** The open score's file name. */
  get name(): string {
    return this.open.name;
  }

  openLast(): void {
    this.choose(drafts.lastOpen());
  }

  openText(name: string, text: string): void {
    this.show({ key: LOOSE, name, title: titleOf(name, text), text });
  }

  /** A link to one of the user's own drafts opens that. */
  openLinked(text: string): void {
    const draft = drafts.listDrafts().find((each) => each.text === text);
    if (draft) {
      this.choose(draft.key);
    } else {
      this.openText("shared.sc", text);
    }
  }

  save(text: string): void {
    const { key, name } = this.open;
    const wasStored = !drafts.hasUnstoredDrafts();
    // If another tab has changed this draft, both versions are kept.
    const isOwn = drafts.findDraft(key)?.text === this.open.text;
    this.open = { key: isOwn ? key : drafts.newDraftKey(), name, title: titleOf(name, text), text };
    drafts.saveDraft({ ...this.open, savedAt: Date.now() });
    drafts.rememberOpen(this.open.key);
    if (wasStored && drafts.hasUnstoredDrafts()) {
      notify("The browser will not store this score. Download it before you leave the page.");
    }
    if (this.listed !== this.open.key + this.open.title) {
      this.list();
    }
  }

  private choose(key: string): void {
    if (key === NEW) {
      this.openText("untitled.sc", NEW_TEXT);
    } else if (key !== DELETE) {
      const example = content.examples.find(({ name }) => name === key) ?? content.examples[0];
      const score = drafts.findDraft(key) ?? (example && { ...example, key: example.name });
      if (score) {
        drafts.rememberOpen(score.key);
        this.show(score);
      }
    } else if (confirm(`Delete “${this.open.title}” from this browser?`)) {
      drafts.deleteDraft(this.open.key);
      this.choose(drafts.listDrafts()[0]?.key ?? "");
    } else {
      this.list();
    }
  }

  private show(score: typeof this.open): void {
    this.open = score;
    this.list();
    this.onOpen(score.text);
  }

  private list(): void {
    const { key, title } = this.open;
    const group = (label: string, options: HTMLOptionElement[]) =>
      options.length ? [create("optgroup", { label }, ...options)] : [];
    const when = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
    const own = drafts
      .listDrafts()
      .map(
        (draft) =>
          new Option(
            draft.key === key ? draft.title : `${draft.title} · ${when.format(draft.savedAt)}`,
            draft.key,
          ),
      );
    const examples = content.examples.map((example) => new Option(example.title, example.name));
    const isListed = [...own, ...examples].some(({ value }) => value === key);
    this.menu.replaceChildren(
      ...(isListed ? [] : [new Option(title, key)]),
      ...group("Your scores", own),
      ...group("Examples", examples),
      ...group("Actions", [
        new Option("New score", NEW),
        ...(drafts.findDraft(key) ? [new Option("Delete this score…", DELETE)] : []),
      ]),
    );
    this.menu.value = key;
    this.listed = key + title;
    document.title = `${title} · scorec`;
  }
}
