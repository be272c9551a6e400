// A score in the fragment of the page's address, which no server sees.
import { create } from "./dom";
import { notify, notifyDone } from "./messages";
import { pack, unpack } from "./packing";

const PREFIX = "#score=";
const MAX_TEXT_BYTES = 4 << 20;

/** Null if the address holds no score, or a damaged one. */
export async function linkedText(): Promise<string | null> {
  if (!location.hash.startsWith(PREFIX)) {
    return null;
  }
  try {
    return await (await unpack(location.hash.slice(PREFIX.length), MAX_TEXT_BYTES)).text();
  } catch {
    notify("The score in this link is cut short, damaged or over 4 MiB, so it was not opened.");
    return null;
  }
}

/** For when the text is no longer the link's. */
export function forgetLink(): void {
  if (location.hash) {
    history.replaceState(null, "", location.href.replace(/#.*/, ""));
  }
}

export async function copyLink(text: string): Promise<void> {
  const { href } = create("a", { href: PREFIX + (await pack(text)) });
  if (new Blob([text]).size > MAX_TEXT_BYTES) {
    notify("This score is too long for a link. Download it instead.");
    return;
  }
  history.replaceState(null, "", href);
  try {
    await navigator.clipboard.writeText(href);
    notifyDone("Copied a link that holds the whole score.");
  } catch {
    notify("The address bar now has a link that holds the whole score. Copy it from there.");
  }
}
