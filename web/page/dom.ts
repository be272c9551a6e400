// Elements are built here, never parsed, so that a score's text stays text.

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function find<Type extends HTMLElement>(id: string, type: new () => Type): Type {
  const element = document.getElementById(id);
  if (!(element instanceof type)) {
    throw new Error(`the page has no element '${id}'`);
  }
  return element;
}

const VOICE_COLORS = 10;

/** The name of a voice's colour, as a class and as a custom property of style.css. */
export function voiceColor(voice: number): string {
  return `voice-${voice % VOICE_COLORS}`;
}
