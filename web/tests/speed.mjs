// Prints the time for counting 2^15 wide values in the page, from the click to the answer, beside the
// command line's on SSSE3 and one thread. Each is the fastest of nine runs.

import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { performance } from "node:perf_hooks";
import { stdout } from "node:process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const threesum = (words, input) => execFileSync(resolve("../target/release/threesum"), words.split(" "), { input });
const values = threesum("generate wide -n 32768");
const browser = await chromium.launch({ executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim() });
const page = await browser.newPage();
await page.goto(pathToFileURL(resolve("dist/index.html")).href);
await page.getByLabel("Choose a file").first().setInputFiles({ name: "wide.txt", mimeType: "text/plain", buffer: Buffer.from(values) });
await page.getByText("32,768 rows").waitFor();
await page.getByRole("textbox", { name: "Terms" }).fill("3");

const times = { page: [], line: [] };
for (let run = 0; run < 9; run++) {
  const clickAndWait = (button) =>
    new Promise((done) => {
      const { MutationObserver, performance: clock, document } = button.ownerDocument.defaultView;
      const result = document.querySelector("#result");
      const started = clock.now();
      button.click();
      new MutationObserver(() => done([clock.now() - started, result.textContent])).observe(result, { childList: true });
    });
  const [time, shown] = await page.locator("#count").evaluate(clickAndWait);
  const started = performance.now();
  const count = threesum("count --threads 1 --instruction-set ssse3 -", values).toString().trim();
  times.line.push(performance.now() - started);
  times.page.push(shown === `${count} solutions` ? time : NaN);
}
await browser.close();
const [inPage, inLine] = [times.page, times.line].map((runs) => Math.min(...runs));
stdout.write(`page ${inPage.toFixed(0)} ms, command line ${inLine.toFixed(0)} ms, ${(inPage / inLine).toFixed(1)}×\n`);
