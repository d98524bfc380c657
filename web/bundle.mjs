// Puts the page's scripts, its style and the WebAssembly module into dist/index.html: MODULE.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { argv, stdout } from "node:process";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** @type {(entry: string, define?: Record<string, string>) => string} */
function bundle(entry, define = {}) {
  const loader = /** @type {const} */ ({ ".csv": "text", ".txt": "text" });
  const options = { entryPoints: [entry], bundle: true, minify: true, target: "es2022", define, loader };
  return buildSync({ ...options, write: false }).outputFiles[0].text;
}

const version = /^version = "(.*)"$/m.exec(readFileSync("Cargo.toml", "utf8"))?.[1] ?? "";
/** @type {Record<string, string>} */
const parts = {
  STYLE: bundle("page/style.css"),
  MODULE: gzipSync(readFileSync(argv[2]), { level: 9 }).toString("base64"),
  SCRIPT: bundle("page/main.tsx", { VERSION: JSON.stringify(version), WORKER_SOURCE: JSON.stringify(bundle("page/worker.ts")) }),
};
const page = readFileSync("page/index.html", "utf8").replace(/\/\* ([A-Z]+) \*\//g, (_, name) => parts[name]);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/index.html", page);
stdout.write(`web/dist/index.html: ${(page.length / 1e6).toFixed(1)} MB\n`);
