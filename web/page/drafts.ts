// The user's scores, in the browser's storage. Each has a key of its own, so that opening one thing
// never overwrites another.

export interface Draft {
  key: string;
  name: string;
  title: string;
  text: string;
  savedAt: number;
}

const PREFIX = "scorec.draft.";
const LAST_OPEN = "scorec.open";

/** Those that the browser refused to store, which last as long as the page. */
const unstored = new Map<string, Draft>();

/** Storage may be full, or forbidden altogether. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function stored(key: string): Draft | undefined {
  const draft = attempt(() => JSON.parse(localStorage.getItem(key) ?? "") as Partial<Draft> | null);
  return typeof draft?.text === "string" ? (draft as Draft) : undefined;
}

export function newDraftKey(): string {
  return PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

export function findDraft(key: string): Draft | undefined {
  return unstored.get(key) ?? stored(key);
}

/** The latest first. */
export function listDrafts(): Draft[] {
  const keys = new Set([...(attempt(() => Object.keys(localStorage)) ?? []), ...unstored.keys()]);
  return [...keys]
    .flatMap((key) => (key.startsWith(PREFIX) ? (findDraft(key) ?? []) : []))
    .sort((a, b) => b.savedAt - a.savedAt);
}

export function saveDraft(draft: Draft): void {
  unstored.set(draft.key, draft);
  attempt(() => {
    localStorage.setItem(draft.key, JSON.stringify(draft));
    unstored.delete(draft.key);
  });
}

export function deleteDraft(key: string): void {
  unstored.delete(key);
  attempt(() => localStorage.removeItem(key));
}

export function hasUnstoredDrafts(): boolean {
  return unstored.size > 0;
}

/** A reload finds what its own tab had open, and a new tab what any had last. */
export function rememberOpen(key: string): void {
  attempt(() => {
    sessionStorage.setItem(LAST_OPEN, key);
    localStorage.setItem(LAST_OPEN, key);
  });
}

export function lastOpen(): string {
  return attempt(() => sessionStorage.getItem(LAST_OPEN) ?? localStorage.getItem(LAST_OPEN)) ?? "";
}
