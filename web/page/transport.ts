// All that shows the player's state: the play button, the clock, the roll and the lit notes.
import { find } from "./dom";
import type { Editor } from "./editor";
import type { Player } from "./player";
import { isSounding, Roll } from "./roll";
import { barAt, clockText, endSeconds } from "./timeline";

export class Transport {
  private readonly button = find("play", HTMLButtonElement);
  private readonly label = find("play-label", HTMLSpanElement);
  private readonly clock = find("clock", HTMLSpanElement);
  private readonly slider = find("roll", HTMLDivElement);
  private readonly roll: Roll;
  private frameRequest = 0;

  constructor(
    private readonly player: Player,
    private readonly editor: Editor,
  ) {
    this.roll = new Roll((seconds) => player.seek(seconds));
  }

  /** Goes on by itself while the music plays. */
  readonly show = (): void => {
    const { isPlaying, seconds, program } = this.player;
    const score = program?.score ?? null;
    cancelAnimationFrame(this.frameRequest);
    this.frameRequest = isPlaying ? requestAnimationFrame(this.show) : 0;
    if (this.button.classList.contains("playing") !== isPlaying) {
      this.button.classList.toggle("playing");
      this.label.textContent = isPlaying ? "Stop" : "Play";
    }
    const bar = score
      ? Math.floor(barAt(score, Math.min(seconds, score.writtenSeconds - 1e-6)))
      : 1;
    const end = score ? endSeconds(score) : 0;
    const text = `bar ${score?.frames ? bar : 1} · ${clockText(seconds)} / ${clockText(end)}`;
    if (this.clock.textContent !== text) {
      this.clock.textContent = this.slider.ariaValueText = text;
      this.slider.ariaValueMax = end.toFixed(2);
    }
    this.slider.ariaValueNow = seconds.toFixed(2);
    this.roll.show(score, seconds, isPlaying);
    this.editor.light(
      score && isPlaying ? score.notes.filter((note) => isSounding(note, seconds)) : [],
    );
  };
}
