// Between seconds and bars. A bar number may have a fraction, and the last bar's length carries on.
import type { Score } from "../protocol";

function barSpan({ barLineSeconds: lines }: Score, index: number) {
  const within = Math.max(0, Math.min(index, lines.length - 2));
  const start = lines[within] ?? 0;
  return { index: within, start, length: (lines[within + 1] ?? start + 1) - start };
}

export function barAt(score: Score, seconds: number): number {
  const span = barSpan(
    score,
    score.barLineSeconds.findLastIndex((line) => line <= seconds),
  );
  return score.firstBar + span.index + (seconds - span.start) / span.length;
}

export function secondsAt(score: Score, bar: number): number {
  const span = barSpan(score, Math.floor(bar) - score.firstBar);
  return Math.max(0, span.start + (bar - score.firstBar - span.index) * span.length);
}

/** How far the playhead goes: a loop turns back where the text ends, and other music rings on. */
export function endSeconds(score: Score): number {
  return score.loop ? score.writtenSeconds : score.frames / score.rateHz;
}

/** Where in the written music a frame falls, if the loop is played round and round. */
export function writtenSecondsAt({ loop, rateHz }: Score, frame: number): number {
  const seconds = frame / rateHz;
  if (!loop || seconds < loop.startSeconds) {
    return seconds;
  }
  return (
    loop.startSeconds +
    ((seconds - loop.startSeconds) % ((loop.endFrame - loop.startFrame) / rateHz))
  );
}

export function clockText(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}
