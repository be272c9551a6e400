// The list of the score's problems, and the notice that tells how an action went.
import type { Diagnostic, Range, Remark } from "../protocol";
import { create, find } from "./dom";

const problems = find("problems", HTMLUListElement);
const notice = find("notice", HTMLDivElement);
const noticeText = find("notice-text", HTMLUListElement);
const BRIEF_NOTICE_MS = 5000;
let noticeTimer: number | undefined;

function line(
  label: string,
  { message, place, range }: Remark,
  onSelect?: (range: Range) => void,
): HTMLElement {
  const element = create("div", {}, create("b", { className: label }, `${label}: `), message);
  if (range && onSelect) {
    const button = create("button", { className: "place", title: "Go there" }, place);
    button.onclick = () => onSelect(range);
    element.append(" ", button);
  } else if (place) {
    element.append(" ", create("span", { className: "place" }, place));
  }
  return element;
}

function item(diagnostic: Diagnostic, onSelect?: (range: Range) => void): HTMLElement {
  const { severity, help, related } = diagnostic;
  return create(
    "li",
    {},
    line(severity, diagnostic, onSelect),
    ...(help ? [line("help", { message: help, place: "", range: null })] : []),
    ...related.map((remark) => line("note", remark, onSelect)),
  );
}

/** A diagnostic of the page's own. */
export function diagnosticOf(severity: Diagnostic["severity"], message: string): Diagnostic {
  return { severity, message, place: "", range: null, help: null, related: [] };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function showProblems(diagnostics: Diagnostic[], onSelect: (range: Range) => void): void {
  problems.replaceChildren(...diagnostics.map((diagnostic) => item(diagnostic, onSelect)));
}

/** Stays until it is dismissed or replaced. */
export function notify(text: string, diagnostics: Diagnostic[] = []): void {
  clearTimeout(noticeTimer);
  noticeText.replaceChildren(create("li", {}, text), ...diagnostics.map((each) => item(each)));
  notice.classList.add("shown");
}

/** Goes by itself, unless there are diagnostics to read. */
export function notifyDone(text: string, diagnostics: Diagnostic[] = []): void {
  notify(text, diagnostics);
  if (diagnostics.length === 0) {
    noticeTimer = setTimeout(dismissNotice, BRIEF_NOTICE_MS);
  }
}

export function notifyFailure(error: unknown): void {
  notify("That did not work.", [diagnosticOf("error", messageOf(error))]);
}

export function dismissNotice(): void {
  notice.classList.remove("shown");
  noticeText.replaceChildren();
}

find("dismiss", HTMLButtonElement).onclick = dismissNotice;
