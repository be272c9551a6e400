// The page's end of a worker. Closing it stops whatever it is doing, however long that would take.
import type { Call, Methods, Reply } from "../protocol";
import { content } from "./content";
import { unpack } from "./packing";

const scriptUrl = URL.createObjectURL(
  new Blob([content.workerScript], { type: "text/javascript" }),
);
const compiledModule = unpack(content.wasm)
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.compile(bytes));

type Result<Name extends keyof Methods> = Promise<ReturnType<Methods[Name]>>;

export class Engine {
  private readonly worker = new Worker(scriptUrl);
  private readonly waiting: ((reply: Reply) => void)[] = [];

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.waiting.shift()?.(data);
    this.worker.onerror = (event) => {
      for (const answer of this.waiting.splice(0)) {
        answer({ failure: event.message || "the browser would not start a worker" });
      }
    };
  }

  /** Once the engine is closed, a call never settles, so that what awaits it ends there too. */
  async call<Name extends keyof Methods>(
    method: Name,
    ...parameters: Parameters<Methods[Name]>
  ): Result<Name> {
    const call: Call = { module: await compiledModule, method, parameters };
    const reply = await new Promise<Reply>((resolve) => {
      this.waiting.push(resolve);
      this.worker.postMessage(call);
    });
    if ("failure" in reply) {
      throw new Error(reply.failure);
    }
    return reply.result as ReturnType<Methods[Name]>;
  }

  close(): void {
    this.worker.terminate();
    this.worker.onmessage = null;
  }
}

/** One call, in a worker of its own. */
export async function callOnce<Name extends keyof Methods>(
  method: Name,
  ...parameters: Parameters<Methods[Name]>
): Result<Name> {
  const engine = new Engine();
  try {
    return await engine.call(method, ...parameters);
  } finally {
    engine.close();
  }
}
