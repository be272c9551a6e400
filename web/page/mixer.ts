// The list of voices, each with its solo and mute buttons.
import type { Mix } from "../protocol";
import { create, find, voiceColor } from "./dom";

const MAX_LISTED_VOICES = 100;

export class Mixer {
  private readonly list = find("voices", HTMLUListElement);
  private readonly chosen = { solo: new Set<string>(), mute: new Set<string>() };
  private listed = "";

  constructor(private readonly onChange: () => void) {}

  get mix(): Mix {
    return { solo: [...this.chosen.solo], mute: [...this.chosen.mute] };
  }

  reset(): void {
    this.chosen.solo.clear();
    this.chosen.mute.clear();
    this.show([]);
  }

  /** The same voices keep their buttons, and so the focus. */
  show(allVoices: string[]): void {
    const voices = allVoices.slice(0, MAX_LISTED_VOICES);
    if (voices.join() !== this.listed) {
      this.listed = voices.join();
      this.list.replaceChildren(...voices.map((name, index) => this.row(name, index)));
    }
  }

  private row(name: string, index: number): HTMLElement {
    return create(
      "li",
      { className: voiceColor(index) },
      create("span", { title: name }, name),
      this.button(name, "Solo", this.chosen.solo),
      this.button(name, "Mute", this.chosen.mute),
    );
  }

  private button(name: string, action: string, names: Set<string>): HTMLElement {
    const label = `${action} ${name}`;
    const button = create(
      "button",
      { title: label, ariaLabel: label, ariaPressed: String(names.has(name)) },
      action.charAt(0),
    );
    button.onclick = () => {
      if (!names.delete(name)) {
        names.add(name);
      }
      button.ariaPressed = String(names.has(name));
      this.onChange();
    };
    return button;
  }
}
