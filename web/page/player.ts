// The transport. A newer program takes over from the one that sounds, at the same place in the bar.
import { type Program, Stream } from "./stream";
import { barAt, endSeconds, secondsAt } from "./timeline";

/** Time for a worker that is ready to give its first block. */
const HANDOVER_SECONDS = 0.08;

export class Player {
  /** The latest. An older one may still be sounding. */
  program: Program | null = null;
  private stream: Stream | null = null;
  private context: AudioContext | null = null;
  private restingSeconds = 0;

  constructor(
    private readonly onChange: () => void,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  get isPlaying(): boolean {
    return this.stream !== null;
  }

  /** The place that is being heard, in the latest program. */
  get seconds(): number {
    const context = this.stream?.context;
    return context
      ? this.secondsAt(context.currentTime - (context.outputLatency || 0))
      : this.restingSeconds;
  }

  /** Takes charge of closing the program's engine. */
  load(program: Program | null): void {
    const previous = this.program;
    if (program && previous) {
      this.restingSeconds = secondsAt(program.score, barAt(previous.score, this.restingSeconds));
    }
    this.program = program;
    this.closeIfUnused(previous);
    if (!program?.score.frames || this.restingSeconds >= endSeconds(program.score)) {
      this.restingSeconds = 0;
    }
    if (program?.score.frames) {
      // Making the first context is slow, so that does not wait for Play. It is silent till then.
      this.context ??= new AudioContext({ sampleRate: program.score.rateHz });
      this.handOver(program).catch(this.onFailure);
    } else {
      this.stop();
    }
    this.onChange();
  }

  play(seconds = this.restingSeconds): void {
    if (this.program) {
      this.start(this.program, seconds, 0);
    }
  }

  seek(seconds: number): void {
    if (this.stream) {
      this.play(seconds);
    } else {
      this.restingSeconds = seconds;
      this.onChange();
    }
  }

  stop(): void {
    this.restingSeconds = 0;
    this.replaceStream(null, 0);
  }

  private secondsAt(time: number): number {
    const { stream, program } = this;
    if (!stream || !program) {
      return 0;
    }
    const seconds = stream.secondsAt(time);
    return stream.program === program
      ? seconds
      : secondsAt(program.score, barAt(stream.program.score, seconds));
  }

  /** The old sound goes on while the new worker finds the place. */
  private async handOver(program: Program): Promise<void> {
    if (this.stream) {
      await program.engine.call("read", Math.round(this.seconds * program.score.rateHz));
    }
    if (this.stream && this.stream.program !== program) {
      this.start(
        program,
        this.secondsAt(this.stream.context.currentTime + HANDOVER_SECONDS),
        HANDOVER_SECONDS,
      );
    }
  }

  private start(program: Program, seconds: number, delaySeconds: number): void {
    const { rateHz } = program.score;
    if (this.context?.sampleRate !== rateHz) {
      void this.context?.close();
      this.context = new AudioContext({ sampleRate: rateHz });
    }
    const { context } = this;
    void context.resume();
    const stream = new Stream(
      context,
      program,
      Math.round(seconds * rateHz),
      context.currentTime + delaySeconds,
    );
    this.replaceStream(stream, delaySeconds);
    stream.play().then(
      (hasRunOut) => {
        if (hasRunOut) {
          this.stop();
        }
      },
      (error: unknown) => {
        this.stop();
        this.onFailure(error);
      },
    );
  }

  private replaceStream(stream: Stream | null, delaySeconds: number): void {
    const previous = this.stream;
    previous?.stop(previous.context.currentTime + delaySeconds);
    this.stream = stream;
    this.closeIfUnused(previous?.program ?? null);
    this.onChange();
  }

  private closeIfUnused(program: Program | null): void {
    if (program !== this.program && program !== this.stream?.program) {
      program?.engine.close();
    }
  }
}
