// The manual's pages on the language, beside the editor.
import { content } from "./content";
import { create, find } from "./dom";
import { highlighted } from "./syntax";

const panel = find("reference", HTMLElement);
const toggle = find("toggle-reference", HTMLButtonElement);
const contents = find("contents", HTMLSelectElement);
const manual = find("manual", HTMLDivElement);

function show(isShown: boolean): void {
  panel.hidden = !isShown;
  toggle.ariaExpanded = String(isShown);
}

function goTo(id: string): void {
  document.getElementById(id)?.scrollIntoView();
}

function fill(onTry: (text: string) => void): void {
  for (const { html } of content.manual) {
    // The only markup that the page parses is the project's own manual.
    const page = create("article", { innerHTML: html });
    const options = Array.from(
      page.querySelectorAll("h1, h2"),
      ({ textContent, id }) => new Option(textContent, id),
    );
    contents.append(create("optgroup", { label: options[0]?.text ?? "" }, ...options));
    manual.append(page);
  }
  for (const code of manual.querySelectorAll("code.language-sc")) {
    const text = code.textContent;
    const button = create("button", { title: "Open this as a new score" }, "Try it");
    button.onclick = () => {
      // On a narrow screen the panel hides the editor.
      show(getComputedStyle(panel).position !== "absolute");
      onTry(text);
    };
    code.replaceChildren(highlighted(text));
    code.parentElement?.before(create("div", { className: "try" }, button));
  }
}

export function setUpReference(onTry: (text: string) => void): void {
  toggle.onclick = () => {
    if (!manual.hasChildNodes()) {
      fill(onTry);
    }
    show(toggle.ariaExpanded !== "true");
    contents.focus();
  };
  panel.onkeydown = ({ key }) => {
    if (key === "Escape") {
      show(false);
      toggle.focus();
    }
  };
  contents.onchange = () => goTo(contents.value);
  // The address's fragment is for scores.
  manual.onclick = (event) => {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    if (link) {
      event.preventDefault();
      goTo(link.hash.slice(1));
    }
  };
}
