// usage: npm run bundle -- SCOREC.WASM INDEX.HTML
// Makes the page: one file, with everything in it.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { deflateSync } from "node:zlib";
import { buildSync } from "esbuild";
import type { Content, Example } from "../content";
import { syntaxRules, words } from "./language";
import { manualPages } from "./manual";

const FIRST_EXAMPLE = "lead_sheet.sc";
const BROWSERS = ["chrome120", "firefox125", "safari17.2"];

function examples(): Example[] {
  return readdirSync("../scores")
    .filter((name) => name.endsWith(".sc"))
    .map((name) => {
      const text = readFileSync(`../scores/${name}`, "utf8");
      const words = name.replace(".sc", "").replaceAll("_", " ");
      const title =
        /^title "(.*)"/m.exec(text)?.[1] ?? words.charAt(0).toUpperCase() + words.slice(1);
      return { name, title, text };
    })
    .sort(
      (a, b) =>
        Number(b.name === FIRST_EXAMPLE) - Number(a.name === FIRST_EXAMPLE) ||
        b.text.length - a.text.length,
    );
}

/** The linker lets any undefined function through as an import, so a gap in wasm/ shows here. */
function checkImports(wasm: Uint8Array<ArrayBuffer>): void {
  const unknown = WebAssembly.Module.imports(new WebAssembly.Module(wasm))
    .filter(
      ({ module, name }) =>
        module === "env" && !/^(host_|emscripten_notify_|__syscall_|__call_sighandler)/.test(name),
    )
    .map(({ name }) => name);
  if (unknown.length) {
    throw new Error(`web/wasm has nothing to stand in for: ${unknown.join(" ")}`);
  }
}

/** The licences of the packages in a bundle ask to be kept with it. */
function licences(inputs: string[]): string {
  const folders = new Set(
    inputs.flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const texts = new Set([...folders].map((folder) => readFileSync(`${folder}/LICENSE`, "utf8")));
  return `<!-- This page contains CodeMirror and its dependencies, under these licences.\n\n${[...texts].join("\n")}-->`;
}

function bundle(entry: string, define: Record<string, string> = {}) {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: BROWSERS,
    define,
  });
  return { text: outputFiles[0]?.text ?? "", inputs: Object.keys(metafile.inputs) };
}

function page(wasm: Uint8Array): string {
  const content: Content = {
    examples: examples(),
    rules: syntaxRules(),
    words: words(),
    manual: manualPages(),
    workerScript: bundle("worker/main.ts").text,
    wasm: deflateSync(wasm, { level: 9 }).toString("base64url"),
  };
  const script = bundle("page/main.ts", { CONTENT: JSON.stringify(content) });
  const hash = createHash("sha256").update(script.text).digest("base64");
  const parts: Record<string, string> = {
    // The browser itself then sees to it that the page fetches nothing, and runs no other script.
    policy: `default-src 'none'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:`,
    style: `<style>${bundle("page/style.css").text}</style>`,
    script: `<script>${script.text}</script>\n${licences(script.inputs)}`,
  };
  return readFileSync("page/index.html", "utf8").replace(
    /\{\{(\w+)\}\}/g,
    (_, name: string) => parts[name] ?? "",
  );
}

const [wasmPath = "", pagePath = ""] = process.argv.slice(2);
const wasm = new Uint8Array(readFileSync(wasmPath));
checkImports(wasm);
mkdirSync(dirname(pagePath), { recursive: true });
writeFileSync(pagePath, page(wasm));
