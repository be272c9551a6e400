// The compiled score, as the page draws it.
import type { Mix, Score } from "../protocol";
import type { Compiler } from "./compiler";

/** Of notes and of bars. More would slow the page down. */
const MAX_DESCRIBED = 50_000;

/** A voice within the voices around it, whose solo and mute it shares. */
interface VoicePath {
  voice: number;
  isSoloed: boolean;
  isMuted: boolean;
}

export function describe({ module, places }: Compiler, mix: Mix): Score {
  const paths: VoicePath[] = [];
  const score: Score = {
    title: null,
    rateHz: 0,
    channels: 0,
    frames: 0,
    loop: null,
    writtenSeconds: 0,
    voices: [],
    firstBar: 1,
    barLineSeconds: [],
    notes: [],
    noteCount: 0,
  };
  let hasSolo = false;
  const { host } = module;
  host.host_score = (
    title,
    rateHz,
    channels,
    frames,
    startFrame,
    endFrame,
    startSeconds,
    writtenSeconds,
    noteCount,
  ) => {
    Object.assign(score, { rateHz, channels, frames, writtenSeconds, noteCount });
    score.title = module.optionalString(title);
    score.loop = endFrame ? { startFrame, endFrame, startSeconds } : null;
  };
  host.host_voice = (name) => {
    score.voices.push(module.string(name));
    hasSolo ||= mix.solo.includes(module.string(name));
  };
  host.host_voice_path = (voice, parent) => {
    const name = score.voices[voice] ?? "";
    paths.push({
      voice,
      isSoloed: mix.solo.includes(name) || paths[parent]?.isSoloed === true,
      isMuted: mix.mute.includes(name) || paths[parent]?.isMuted === true,
    });
  };
  host.host_bar = (number, seconds) => {
    score.firstBar = Math.min(score.firstBar, number);
    score.barLineSeconds.push(seconds);
  };
  host.host_note = (startSeconds, endSeconds, key, endKey, path, isDrum, line, column) => {
    const { voice = 0, isSoloed = false, isMuted = false } = paths[path] ?? {};
    score.notes.push({
      startSeconds,
      endSeconds,
      key,
      endKey,
      voice,
      isDrum: isDrum !== 0,
      isHeard: (isSoloed || !hasSolo) && !isMuted,
      range: line && places ? places.note(line, column) : null,
    });
  };
  module.exports.bridge_describe(MAX_DESCRIBED);
  return score;
}
