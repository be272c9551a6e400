// The score's audio, in blocks. To reach a frame the renderer may have to play all that precedes
// it, so blocks are kept, and a score that fits in the cache is rendered ahead in idle time.
import type { Mix, Score } from "../protocol";
import type { Module, Pointer } from "./module";

const BLOCK_FRAMES = 8192;
/** Five minutes at 44.1 kHz. */
const MAX_CACHED_BLOCKS = 1600;
/** Up to here, playing on is likely to be quicker than seeking. */
const MAX_SKIPPED_BLOCKS = 32;
const IDLE_SLICE_MS = 12;

export class Audio {
  /** Interleaved, by index, oldest first. */
  private readonly blocks = new Map<number, Float32Array>();
  /** The block that the renderer gives next. */
  private next = Infinity;
  private readonly samples: Pointer;
  private readonly solo: Pointer;
  private readonly mute: Pointer;

  constructor(
    private readonly module: Module,
    private readonly score: Score,
    mix: Mix,
  ) {
    const list = (names: string[]) => {
      const present = names.filter((name) => score.voices.includes(name));
      return present.length ? module.putString(present.join()) : 0;
    };
    this.solo = list(mix.solo);
    this.mute = list(mix.mute);
    this.samples = module.allocate(BLOCK_FRAMES * score.channels * Float32Array.BYTES_PER_ELEMENT);
    if (score.frames <= MAX_CACHED_BLOCKS * BLOCK_FRAMES) {
      setTimeout(this.renderAhead);
    }
  }

  read(first: number): Float32Array<ArrayBuffer>[] {
    const { channels, frames, loop } = this.score;
    const count = loop ? BLOCK_FRAMES : Math.max(0, Math.min(BLOCK_FRAMES, frames - first));
    const planes = Array.from({ length: channels }, () => new Float32Array(count));
    for (let done = 0; done < count;) {
      let frame = first + done;
      if (loop && frame >= loop.endFrame) {
        frame = loop.startFrame + ((frame - loop.startFrame) % (loop.endFrame - loop.startFrame));
      }
      const block = this.block(Math.floor(frame / BLOCK_FRAMES));
      const offset = frame % BLOCK_FRAMES;
      const taken = Math.min(count - done, BLOCK_FRAMES - offset, frames - frame);
      planes.forEach((plane, channel) => {
        for (let i = 0; i < taken; i++) {
          plane[done + i] = block[(offset + i) * channels + channel] ?? 0;
        }
      });
      done += taken;
    }
    return planes;
  }

  private block(index: number): Float32Array {
    let block = this.blocks.get(index);
    if (!block && (index < this.next || index > this.next + MAX_SKIPPED_BLOCKS)) {
      this.seek(index);
    }
    while (!block) {
      this.renderNext();
      block = this.blocks.get(index);
    }
    return block;
  }

  private seek(index: number): void {
    const seconds = (index * BLOCK_FRAMES) / this.score.rateHz;
    const from = this.module.putString(`${seconds.toFixed(7)}s`);
    if (!this.module.exports.bridge_seek(from, this.solo, this.mute)) {
      throw new Error("the renderer could not start");
    }
    this.next = index;
  }

  private renderNext(): void {
    const { exports } = this.module;
    const count = exports.bridge_read(this.samples, BLOCK_FRAMES) * this.score.channels;
    this.blocks.set(
      this.next++,
      new Float32Array(exports.memory.buffer, this.samples, count).slice(),
    );
    const [oldest] = this.blocks.keys();
    if (oldest !== undefined && this.blocks.size > MAX_CACHED_BLOCKS) {
      this.blocks.delete(oldest);
    }
  }

  /** On from the renderer's place, then round from the start, in slices that let calls in. */
  private readonly renderAhead = (): void => {
    const count = Math.ceil(this.score.frames / BLOCK_FRAMES);
    const deadline = performance.now() + IDLE_SLICE_MS;
    for (let index = this.next; this.blocks.size < count; index++) {
      if (performance.now() > deadline) {
        setTimeout(this.renderAhead);
        return;
      }
      index = index < count ? index : 0;
      this.block(index);
    }
  };
}
