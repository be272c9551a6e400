// One run of sound: a worker's blocks, scheduled end to end on exact frames of the audio clock.
// An AudioWorklet would need a secure host, which a file on disk or plain HTTP may not be.
import type { Score } from "../protocol";
import type { Engine } from "./engine";
import { writtenSecondsAt } from "./timeline";

/** A compiled score, and the worker that holds it. */
export interface Program {
  engine: Engine;
  score: Score;
}

const AHEAD_SECONDS = 2;
/** The least notice that the audio thread needs. */
const NOTICE_SECONDS = 0.02;
const FADE_SECONDS = 0.008;

export class Stream {
  private readonly gain: GainNode;
  private scheduledFrames = 0;
  /** The audio clock's frame at which the first frame sounds, or would have but for a delay. */
  private origin: number;
  private isStopped = false;

  /** The context runs at the score's rate. */
  constructor(
    readonly context: AudioContext,
    readonly program: Program,
    private readonly firstFrame: number,
    startTime: number,
  ) {
    this.origin = Math.round(startTime * context.sampleRate);
    this.gain = new GainNode(context);
    this.gain.connect(context.destination);
  }

  /** Settles at the end, with whether the music ran out rather than being stopped. */
  async play(): Promise<boolean> {
    const endings: Promise<void>[] = [];
    for (;;) {
      const planes = await this.program.engine.call("read", this.firstFrame + this.scheduledFrames);
      const frames = planes[0]?.length ?? 0;
      if (this.isStopped || frames === 0) {
        await endings.at(-1);
        return !this.isStopped;
      }
      endings.push(this.schedule(planes, frames));
      if (endings.length * frames > AHEAD_SECONDS * this.context.sampleRate + frames) {
        await endings.shift();
      }
    }
  }

  /** The place in the written music at a time of the audio clock. */
  secondsAt(time: number): number {
    const played = Math.min(
      Math.max(time * this.context.sampleRate - this.origin, 0),
      this.scheduledFrames,
    );
    return writtenSecondsAt(this.program.score, this.firstFrame + played);
  }

  stop(time: number): void {
    this.isStopped = true;
    this.gain.gain.setValueAtTime(1, time).linearRampToValueAtTime(0, time + FADE_SECONDS);
  }

  private schedule(planes: Float32Array<ArrayBuffer>[], frames: number): Promise<void> {
    const { context } = this;
    const rate = context.sampleRate;
    const earliest = Math.ceil((context.currentTime + NOTICE_SECONDS) * rate);
    this.origin = Math.max(this.origin, earliest - this.scheduledFrames);
    const time = (this.origin + this.scheduledFrames) / rate;
    if (this.scheduledFrames === 0 && this.firstFrame > 0) {
      this.gain.gain.setValueAtTime(0, time).linearRampToValueAtTime(1, time + FADE_SECONDS);
    }
    const buffer = context.createBuffer(planes.length, frames, rate);
    planes.forEach((plane, channel) => buffer.copyToChannel(plane, channel));
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(this.gain);
    source.start(time);
    this.scheduledFrames += frames;
    return new Promise((resolve) => {
      source.onended = () => resolve();
    });
  }
}
