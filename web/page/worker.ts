// Runs calls into the WebAssembly module, away from the page's own thread.

import type { Call, Report, Request } from "./protocol";

type Exports = Record<Call["entry"], () => number> & {
  memory: WebAssembly.Memory;
  inbox(length: number): number;
  store(nameLength: number): void;
};

const MILLISECONDS_BETWEEN_REPORTS = 100;

let instance: Exports | undefined;
let output = "";
let lastReport = 0;

function send(report: Report): void {
  postMessage(report);
}

async function instantiate(module: WebAssembly.Module): Promise<Exports> {
  // Pointers and lengths arrive as signed numbers.
  const text = (start: number, length: number) =>
    new TextDecoder("utf-8", { ignoreBOM: true }).decode(new Uint8Array(exports.memory.buffer, start >>> 0, length >>> 0));
  const page = {
    output: (start: number, length: number) => (output = text(start, length)),
    message: (start: number, length: number) => send({ kind: "message", line: text(start, length) }),
    progress: (share: number) => {
      if (performance.now() - lastReport > MILLISECONDS_BETWEEN_REPORTS) {
        lastReport = performance.now();
        send({ kind: "progress", share });
      }
    },
  };
  // A dependency declares imports for a clock that reading a file never asks.
  const imports: WebAssembly.Imports = { page };
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (imports[from] ??= {})[name] ??= () => {
      throw new Error(`${name} is not provided`);
    };
  }
  const exports = (await WebAssembly.instantiate(module, imports)).exports as unknown as Exports;
  return exports;
}

function call(exports: Exports, { entry, words, files }: Call): boolean {
  const put = (first: Uint8Array, second: Uint8Array = new Uint8Array()) => {
    const start = exports.inbox(first.length + second.length) >>> 0;
    const memory = new Uint8Array(exports.memory.buffer);
    memory.set(first, start);
    memory.set(second, start + first.length);
  };
  for (const file of files) {
    const name = new TextEncoder().encode(file.name);
    put(name, file.bytes);
    exports.store(name.length);
  }
  put(new TextEncoder().encode(JSON.stringify(words)));
  return exports[entry]() !== 0;
}

onmessage = async ({ data }: MessageEvent<Request>) => {
  output = "";
  try {
    instance ??= await instantiate(data.module);
    const succeeded = call(instance, data);
    send({ kind: "done", succeeded, output });
  } catch (error) {
    instance = undefined;
    send({ kind: "message", line: `error: the job ended early, most likely for lack of memory (${String(error)})` });
    send({ kind: "done", succeeded: false, output: "" });
  }
};
