// Prints the time for counting 2^15 wide values in the page, from the click to the answer, beside the
// command line's on SSSE3 and one thread. Each is the fastest of nine runs.

import { performance } from "node:perf_hooks";
import { stdout } from "node:process";
import { User, launch, threesum } from "./driver.mjs";

const values = threesum("generate wide -n 32768");
const browser = await launch();
const user = await User.open(browser);
await user.drop("wide.txt", values);
await user.set("Terms", "3");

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
  const [time, shown] = await user.page.$eval("#count", clickAndWait);
  const started = performance.now();
  const count = threesum("count --threads 1 --instruction-set ssse3 -", values).trim();
  times.line.push(performance.now() - started);
  times.page.push(shown === `${count} solutions` ? time : NaN);
}
await browser.close();
const [inPage, inLine] = [times.page, times.line].map((runs) => Math.min(...runs));
stdout.write(`page ${inPage.toFixed(0)} ms, command line ${inLine.toFixed(0)} ms, ${(inPage / inLine).toFixed(1)}×\n`);
