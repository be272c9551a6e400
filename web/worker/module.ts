// The library as WebAssembly: calls go through wasm/bridge.h, and come back through wasm/host.h.

/** An address in the module's memory, or 0. */
export type Pointer = number;
/** A C `bool`. */
export type Flag = number;

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(size: number): Pointer;
  free(pointer: Pointer): void;
  bridge_list_instruments(): void;
  bridge_decode(name: Pointer, bytes: Pointer, size: number): Flag;
  bridge_compile(name: Pointer, bytes: Pointer, size: number, font: Pointer): Flag;
  bridge_describe(limit: number): void;
  bridge_write(format: Pointer): Flag;
  bridge_seek(from: Pointer, solo: Pointer, mute: Pointer): Flag;
  bridge_read(samples: Pointer, frames: number): number;
}

type HostFunction = (...values: number[]) => unknown;

/** In the order of UnicodeClass. What matches none is UNICODE_OTHER. */
const UNICODE_CLASSES = [
  /[\p{L}\p{Mc}\p{Me}\p{Nd}\p{Nl}]/u,
  /\p{Mn}/u,
  /\p{Zs}/u,
  /\p{Pd}/u,
  /\p{Cf}/u,
  /[^]/u,
];
const WASI_NO_SUCH_FILE = 44;

function outOfMemory(): never {
  throw new Error("this needs more memory than the browser gives; the scorec command may manage");
}

export class Module {
  readonly exports: Exports;
  /** The functions of host.h. A caller adds those that take the results of its call. */
  readonly host: Record<string, HostFunction> = {
    host_out_of_memory: outOfMemory,
    host_unicode_class: (code) =>
      UNICODE_CLASSES.findIndex((pattern) => pattern.test(String.fromCodePoint(code))),
    host_normalize: (bytes, length, foldsCase) => this.normalize(bytes, length, foldsCase),
    // The C library's own needs. There is no environment, and there are no files.
    emscripten_notify_memory_growth: () => 0,
    environ_get: () => 0,
    environ_sizes_get: (count, size) => {
      this.putSize(count, 0);
      this.putSize(size, 0);
    },
  };

  constructor(module: WebAssembly.Module) {
    const imports: Record<string, Record<string, HostFunction>> = {};
    for (const { module: group, name } of WebAssembly.Module.imports(module)) {
      const absent = name.startsWith("__syscall") ? -WASI_NO_SUCH_FILE : WASI_NO_SUCH_FILE;
      (imports[group] ??= {})[name] = (...values) => {
        const implementation = this.host[name];
        return implementation ? implementation(...values) : absent;
      };
    }
    this.exports = new WebAssembly.Instance(module, imports).exports as unknown as Exports;
    this.exports._initialize();
  }

  allocate(size: number): Pointer {
    return (size < 2 ** 31 && this.exports.malloc(size)) || outOfMemory();
  }

  /** A view, which lasts until the next call of the module. */
  bytes(pointer: Pointer, size?: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.exports.memory.buffer, pointer, size);
  }

  string(pointer: Pointer): string {
    const bytes = this.bytes(pointer);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  optionalString(pointer: Pointer): string | null {
    return pointer ? this.string(pointer) : null;
  }

  /** What is put into the module stays there, as a worker serves only one version of a score. */
  putBytes(bytes: Uint8Array): Pointer {
    const pointer = this.allocate(bytes.length + 1);
    this.bytes(pointer).set(bytes);
    this.bytes(pointer)[bytes.length] = 0;
    return pointer;
  }

  putString(text: string): Pointer {
    return this.putBytes(new TextEncoder().encode(text));
  }

  putSize(pointer: Pointer, size: number): void {
    new DataView(this.exports.memory.buffer).setUint32(pointer, size, true);
  }

  private normalize(bytes: Pointer, length: number, foldsCase: Flag): Pointer {
    let text;
    try {
      const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
      text = decoder.decode(this.bytes(bytes, length));
    } catch {
      return 0;
    }
    // JavaScript has no case folding. Letter by letter, this comes to the same.
    const fold = (letter: string) => letter.toLowerCase().toUpperCase().toLowerCase();
    return this.putString((foldsCase ? text.replace(/[^ı]/gu, fold) : text).normalize());
  }
}
