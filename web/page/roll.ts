// The piano roll. One canvas stays in view and draws whatever has been scrolled to.
import type { Note, Score } from "../protocol";
import { find, voiceColor } from "./dom";
import { barAt, endSeconds, secondsAt } from "./timeline";

const MIN_PIXELS_PER_SECOND = 44;
const MARGIN = 12;
const RULER_HEIGHT = 22;
const MIN_BAR_WIDTH = 30;
const MIN_ROWS = 20;
const MAX_DRUM_ROWS = 12;
const MAX_DRAWN_NOTES = 5000;
const BAR_STEPS: Partial<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -4,
  PageUp: 4,
};

/** Pitches from the top down, and then a row for each drum. */
class Rows {
  readonly highestKey: number;
  readonly pitchCount: number;
  readonly count: number;
  private readonly drumKeys: number[];

  constructor(notes: Note[]) {
    let [low, high] = [Infinity, -Infinity];
    const drums = new Set<number>();
    for (const { isDrum, key, endKey } of notes) {
      if (isDrum) {
        drums.add(key);
      } else {
        [low, high] = [Math.min(low, key, endKey), Math.max(high, key, endKey)];
      }
    }
    [low, high] = low <= high ? [Math.floor(low), Math.ceil(high)] : [60, 60];
    this.pitchCount = Math.max(high - low + 3, MIN_ROWS);
    this.highestKey = Math.round((low + high + this.pitchCount - 1) / 2);
    this.drumKeys = [...drums].sort((a, b) => b - a).slice(-MAX_DRUM_ROWS);
    this.count = this.pitchCount + this.drumKeys.length + 1;
  }

  of(key: number, isDrum: boolean): number {
    return isDrum
      ? this.pitchCount + Math.max(this.drumKeys.indexOf(key), 0)
      : this.highestKey - key;
  }
}

export function isSounding(note: Note, seconds: number): boolean {
  return note.isHeard && note.startSeconds <= seconds && seconds < note.endSeconds;
}

export class Roll {
  private readonly scroller = find("roll", HTMLDivElement);
  private readonly extent = find("roll-extent", HTMLDivElement);
  private readonly canvas = find("roll-canvas", HTMLCanvasElement);
  private score: Score | null = null;
  private rows = new Rows([]);
  private pixelsPerSecond = MIN_PIXELS_PER_SECOND;
  private seconds = 0;
  private isPlaying = false;

  constructor(private readonly onSeek: (seconds: number) => void) {
    new ResizeObserver(this.layOut).observe(this.scroller);
    matchMedia("(prefers-color-scheme: dark)").onchange = this.draw;
    this.scroller.onscroll = this.draw;
    this.canvas.onclick = ({ offsetX }) =>
      this.seek((offsetX + this.scroller.scrollLeft - MARGIN) / this.pixelsPerSecond);
    this.scroller.onkeydown = (event) => {
      const step = event.key === "Home" ? -Infinity : BAR_STEPS[event.key];
      if (this.score && step !== undefined) {
        event.preventDefault();
        const bar = Math.floor(barAt(this.score, this.seconds)) + step;
        this.seek(secondsAt(this.score, Math.max(bar, this.score.firstBar)));
      }
    };
  }

  show(score: Score | null, seconds: number, isPlaying: boolean): void {
    const wasInView = this.isInView(this.seconds);
    const hasJumped = Math.abs(seconds - this.seconds) > 0.5 || isPlaying !== this.isPlaying;
    [this.seconds, this.isPlaying] = [seconds, isPlaying];
    if (score !== this.score) {
      this.score = score;
      this.rows = new Rows(score?.notes ?? []);
      this.layOut();
    }
    // The view follows the playhead page by page, unless the user has scrolled away from it.
    if ((wasInView || hasJumped) && !this.isInView(seconds)) {
      this.scroller.scrollLeft = seconds * this.pixelsPerSecond;
    }
    this.draw();
  }

  private seek(seconds: number): void {
    if (this.score && seconds < endSeconds(this.score)) {
      this.onSeek(Math.max(seconds, 0));
    }
  }

  private x(seconds: number): number {
    return MARGIN + seconds * this.pixelsPerSecond - this.scroller.scrollLeft;
  }

  private isInView(seconds: number): boolean {
    return this.x(seconds) >= 0 && this.x(seconds) < this.scroller.clientWidth - MARGIN;
  }

  private readonly layOut = (): void => {
    const { clientWidth, clientHeight } = this.scroller;
    const seconds = (this.score && endSeconds(this.score)) ?? 0;
    this.pixelsPerSecond = Math.max(
      (clientWidth - 2 * MARGIN) / (seconds || 1),
      MIN_PIXELS_PER_SECOND,
    );
    this.extent.style.width = `${Math.floor(seconds * this.pixelsPerSecond) + 2 * MARGIN}px`;
    this.canvas.style.width = `${clientWidth}px`;
    this.canvas.width = clientWidth * devicePixelRatio;
    this.canvas.height = clientHeight * devicePixelRatio;
    this.draw();
  };

  private readonly draw = (): void => {
    const pen = this.canvas.getContext("2d");
    pen?.reset();
    if (pen && this.score) {
      const style = getComputedStyle(this.canvas);
      const color = (name: string) => style.getPropertyValue(`--${name}`);
      const rowHeight = (this.scroller.clientHeight - RULER_HEIGHT) / this.rows.count;
      pen.scale(devicePixelRatio, devicePixelRatio);
      pen.font = `11px ${style.fontFamily}`;
      this.drawGrid(pen, color, this.score, rowHeight);
      this.drawNotes(pen, color, this.score, rowHeight);
      pen.fillStyle = color("text");
      pen.fillRect(this.x(this.seconds) - 0.75, 0, 1.5, this.scroller.clientHeight);
    }
  };

  private drawGrid(
    pen: CanvasRenderingContext2D,
    color: (name: string) => string,
    score: Score,
    rowHeight: number,
  ): void {
    const { clientWidth: width, clientHeight: height } = this.scroller;
    pen.fillStyle = color("stripe");
    const y = (row: number) => RULER_HEIGHT + Math.min(Math.max(row, 0), pitchCount) * rowHeight;
    const { highestKey, pitchCount } = this.rows;
    // Every other octave, from c to b.
    for (let row = (highestKey % 24) - 23; row < pitchCount; row += 24) {
      pen.fillRect(0, y(row), width, y(row + 12) - y(row));
    }
    if (score.loop) {
      const { startSeconds } = score.loop;
      pen.fillStyle = color("selection");
      pen.fillRect(
        this.x(startSeconds),
        0,
        this.x(score.writtenSeconds) - this.x(startSeconds),
        RULER_HEIGHT,
      );
    }
    let lastX = -MIN_BAR_WIDTH;
    score.barLineSeconds.forEach((seconds, index, lines) => {
      const x = Math.round(this.x(seconds));
      if (x >= lastX + MIN_BAR_WIDTH && x < width) {
        lastX = x;
        pen.fillStyle = color("line");
        pen.fillRect(x, 0, 1, height);
        pen.fillStyle = color("faint");
        pen.fillText(index < lines.length - 1 ? String(score.firstBar + index) : "", x + 5, 15);
      }
    });
    pen.fillStyle = color("line");
    pen.fillRect(0, RULER_HEIGHT - 1, width, 1);
  }

  private drawNotes(
    pen: CanvasRenderingContext2D,
    color: (name: string) => string,
    score: Score,
    rowHeight: number,
  ): void {
    const first = (this.scroller.scrollLeft - MARGIN) / this.pixelsPerSecond;
    const last = first + this.scroller.clientWidth / this.pixelsPerSecond;
    const visible = score.notes.filter(
      (note) => note.endSeconds > first && note.startSeconds < last,
    );
    const y = (key: number, isDrum: boolean) =>
      RULER_HEIGHT + (this.rows.of(key, isDrum) + 0.5) * rowHeight;
    const thickness = Math.min(Math.max(1.1 * rowHeight, 2.5), 7);
    pen.lineCap = "round";
    for (const note of visible.slice(0, MAX_DRAWN_NOTES)) {
      const isLit = this.isPlaying && isSounding(note, this.seconds);
      const start = this.x(note.startSeconds) + thickness / 2;
      const end = note.isDrum ? start : this.x(note.endSeconds) - thickness / 2 - 1;
      pen.strokeStyle = color(voiceColor(note.voice));
      pen.globalAlpha = note.isHeard ? 1 : 0.15;
      pen.lineWidth = isLit ? 1.8 * thickness : thickness;
      pen.beginPath();
      pen.moveTo(start, y(note.key, note.isDrum));
      pen.lineTo(Math.max(end, start + 1), y(note.isDrum ? note.key : note.endKey, note.isDrum));
      pen.stroke();
    }
    pen.globalAlpha = 1;
  }
}
