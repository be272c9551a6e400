// A worker answers the page's calls in order. It serves one version of one score.
import type { Call, Methods, Reply } from "../protocol";
import { Audio } from "./audio";
import { Compiler } from "./compiler";
import { describe } from "./describe";
import { Module } from "./module";

function methodsOf(compiler: Compiler): Methods {
  let audio: Audio | undefined;
  return {
    instruments: () => compiler.instruments(),
    importFile: (file, files) => compiler.importFile(file, files),
    convert: (source, format) => compiler.convert(source, format),
    load(source, mix) {
      const score = compiler.compile(source) ? describe(compiler, mix) : null;
      audio = score ? new Audio(compiler.module, score, mix) : undefined;
      const { diagnostics, missingFiles } = compiler;
      return { value: score, diagnostics, missingFiles: [...missingFiles] };
    },
    read: (frame) => audio?.read(frame) ?? [],
  };
}

let methods: Methods | undefined;

onmessage = ({ data }: MessageEvent<Call>) => {
  let reply: Reply;
  try {
    methods ??= methodsOf(new Compiler(new Module(data.module)));
    const method = methods[data.method].bind(methods) as (...parameters: unknown[]) => unknown;
    reply = { result: method(...data.parameters) };
  } catch (error) {
    reply = { failure: error instanceof Error ? error.message : String(error) };
  }
  postMessage(reply);
};
