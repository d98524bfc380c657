// Drives the built page in Chromium. THREESUM is the command line to compare with, and ALGS4 the folder of
// Sedgewick and Wayne's files. With SCREENSHOTS, a folder, it also saves a picture of each view.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { env } from "node:process";
import { after, afterEach, beforeEach, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const PAGE = resolve("dist/index.html");
const THREESUM = env.THREESUM ?? resolve("../target/release/threesum");
const folder = mkdtempSync(join(tmpdir(), "threesum-"));
const browser = await chromium.launch({
  executablePath: env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
});

let page;
let faults;

beforeEach(async () => {
  page = await browser.newPage();
  faults = [];
  page.context().on("request", (request) => {
    const isOwn = request.url() === pathToFileURL(PAGE).href || /^(blob|data):/.test(request.url());
    faults.push(...(isOwn ? [] : [`a request for ${request.url()}`]));
  });
  page.on("pageerror", (error) => faults.push(error.message));
  // The page's policy blocks requests before they are made, and says so here.
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(pathToFileURL(PAGE).href);
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(faults, []);
});

after(() => browser.close());

const fill = (name, text) => page.getByRole("textbox", { name }).fill(text);
const press = (name) => page.getByRole("button", { name, exact: true }).click();
const drop = (file) => page.getByLabel("Choose a file").first().setInputFiles(file);
const textFile = (text) => ({ name: "long.txt", mimeType: "text/plain", buffer: Buffer.from(text) });
const chosen = () => page.locator("tr.chosen .read").allTextContents();
const generate = (...words) => execFileSync(THREESUM, ["generate", ...words], { encoding: "utf8", maxBuffer: 1 << 30 });

async function answer(button) {
  await press(button);
  await page.locator("#running").waitFor({ state: "hidden" });
  return page.getByRole("region", { name: "Answer" }).innerText();
}

/** What the command that the page shows prints, on these files. */
async function commandLine(files, format) {
  Object.entries(files).forEach(([name, text]) => writeFileSync(join(folder, name), text));
  const command = (await page.locator("#command").textContent()).replace(/^threesum/, '"$0"');
  return spawnSync("sh", ["-c", `${command} ${format}`, THREESUM], { cwd: folder, encoding: "utf8" }).stdout;
}

test("the file is small", () => assert.ok(statSync(PAGE).size < 5e6));

test("a pasted column is searched for any number of terms", async () => {
  await page.getByLabel("Values").fill("$0.10\n$0.20\n$7.00\n$1.05\n$2.00");
  await page.getByLabel("Target").fill("3.35");
  assert.match(await answer("Find"), /4 rows add up to 3\.35/);
  assert.deepEqual(await chosen(), ["0.10", "0.20", "1.05", "2.00"]);
  await fill("Target", "3.4");
  assert.match(await answer("Find"), /No rows/);
  await page.getByLabel("Closest sum").check();
  assert.match(await answer("Find"), /add up to 3\.35.*distance of 0\.05/s);
});

test("workbooks are read", async () => {
  for (const file of ["ledger.xls", "ledger.ods"]) {
    await drop(`../tests/data/${file}`);
    await page.getByText(file, { exact: true }).waitFor();
    await fill("Target", "90.29");
    assert.match(await answer("Find"), /2 rows add up to 90\.29/);
  }
});

test("an ambiguous file is settled by the controls", async () => {
  await fill("Values", 'net;tax\n"1,200";"2,100"\n"1,300";"3,500"');
  await fill("Target", "5,6");
  assert.match(await answer("Find"), /several columns are numeric.*“Column”/);
  await page.getByLabel("Column").first().selectOption("tax");
  assert.match(await answer("Find"), /ambiguous.*number style/);
  await page.getByLabel("Number style").selectOption("1.234,5");
  assert.match(await answer("Find"), /2 rows add up to 5\.6/);
});

test("a label that holds HTML stays text", async () => {
  const label = "<img src=//localhost/x onerror=alert(1)>";
  await fill("Values", `<b>name,amount\n${label},5\nplain,6`);
  await fill("Target", "5");
  assert.ok((await answer("Find")).includes(label));
  assert.equal(await page.locator("img, td b, th b").count(), 0);
});

test("two lists are matched, and download as the command line prints them", async () => {
  await page.getByText("Match with a second list").click();
  await press("Try two lists");
  await page.getByText("2 matches", { exact: true }).waitFor();
  await page.getByLabel("Group by").first().selectOption("customer");
  await fill("Tolerance", "0.05");
  assert.match(await answer("Match"), /3 matches.*86\.40.*chance 1 in .*differs by 0\.02/s);
  await page.getByLabel("Only likely matches").uncheck();
  assert.match(await answer("Match"), /3 matches.*ambiguous.*differs by 0\.02/s);
  const [download] = await Promise.all([page.waitForEvent("download"), press("Download as CSV")]);
  const [values, targets] = ["invoices", "payments"].map((name) => readFileSync(`../examples/${name}.csv`));
  const expected = await commandLine({ "values.txt": values, "targets.txt": targets }, "--spreadsheet");
  assert.ok(expected.startsWith("\ufeffmatch,"));
  assert.equal(readFileSync(await download.path(), "utf8"), expected);
});

test("references, opposite signs and rows that cancel out", async () => {
  await fill("Values", "invoice,amount\nINV-1,500\nINV-2,500");
  await page.getByText("Match with a second list").click();
  await fill("Second list", "memo,amount\npaying INV-2,-500");
  assert.match(await answer("Match"), /0 matches.*try “Opposite signs”/s);
  await page.getByLabel("Opposite signs").check();
  await page.getByLabel("Reference").first().selectOption("invoice");
  await page.getByLabel("Memo").last().selectOption("memo");
  assert.match(await answer("Match"), /1 match.*offsets 500\s*INV-2/s);
  await fill("Second list", "");
  await fill("Values", "120\n-120\n75\n-50\n-25\n33.10");
  await page.getByLabel("Match rows that cancel out").check();
  assert.match(await answer("Match"), /2 matches.*Left over: 33\.10/s);
});

test("a find says when other rows make the sum too", async () => {
  await fill("Values", "10.5\n20\n30.5\n7");
  await fill("Target", "30.5");
  await answer("Find");
  await page.getByText("Other rows make the same sum too").waitFor();
  await fill("Target", "17.5");
  assert.match(await answer("Find"), /2 rows add up/);
  await page.waitForTimeout(500);
  assert.equal(await page.getByText("Other rows").count(), 0);
});

test("on a phone the question comes before the reading options", async () => {
  await page.setViewportSize({ width: 390, height: 800 });
  const [question, reading] = await Promise.all(["#question", "#reading"].map((id) => page.locator(id).boundingBox()));
  assert.ok(question.y < reading.y);
});

test("a long run on a long table shows progress and stops, and the page goes on", async () => {
  await drop(textFile(generate("no-solution", "-n", "400000")));
  await page.getByText("400,000 rows").waitFor();
  await fill("Terms", "3");
  await fill("Target", "1");
  await press("Count");
  await page.locator("progress[value]").waitFor();
  assert.match(await answer("Stop"), /Stopped/);
  await fill("Terms", "9");
  assert.match(await answer("Count"), /too large/);
  await press("Load an example");
  await page.getByText("4 rows add up to 1665.64").waitFor();
});

test("the published count of 8Kints.txt", async () => {
  await drop(join(env.ALGS4, "8Kints.txt"));
  await page.getByText("8,000 rows").waitFor();
  await fill("Terms", "3");
  assert.match(await answer("Count"), /32,074 solutions/);
});

test("seeded problems give the command line's bytes", async () => {
  const ones = Array.from({ length: 100 }, (_, place) => place + 1).join("\n");
  for (const [values, terms, target, tolerance] of [
    [generate("wide", "-n", "3000", "--seed", "1"), "3", "0", ""],
    [generate("log-normal", "-n", "900", "--seed", "2"), "3", "5e12", "1%"],
    [generate("dense", "-n", "3000", "--seed", "3"), "3", "17", ""],
    [generate("dense", "-n", "2000", "--seed", "4"), "8", "5", ""],
    [generate("duplicates", "-n", "2000", "--seed", "5"), "6", "0", ""],
    [generate("wide", "-n", "400", "--seed", "6"), "4", "0", "1e10"],
    [generate("wide", "-n", "32", "--seed", "7"), "any", "0", "1e10"],
    [generate("clusters", "-n", "120", "--seed", "8"), "..5", "0", "50"],
    ["1/3 2/7 -13/21 1e40 -1e40 0.5 -1/2 1e-30", "any", "0", ""],
    [ones, "any", "2525", ""],
  ]) {
    await drop(textFile(values));
    await page.locator("#equal").waitFor({ state: "hidden" });
    await fill("Terms", terms);
    await fill("Target", target);
    await fill("Tolerance", tolerance);
    for (const verb of ["Find", "List", "Count"]) {
      const shown = await answer(verb);
      const printed = await page.locator("#printed").textContent();
      assert.equal(printed, await commandLine({ "long.txt": values }, "--json"), `${verb} ${terms} ${target}: ${shown}`);
      assert.ok(printed || verb === "List", shown);
    }
  }
  assert.match(await answer("Count"), /1,731,024,005,948,725,016,633,786,324 solutions/);
});

test("the search is watched by keyboard", async () => {
  await press("Watch");
  const status = page.locator("#step");
  const [, step, steps] = /step (\d+) of (\d+)/.exec(await status.filter({ hasText: "step" }).textContent());
  await press("Step on");
  await page.getByText(`step ${(step % steps) + 1} of`).waitFor();
  await page.getByLabel("Box size").selectOption("2");
  await page.getByRole("button", { name: "Box 8,8" }).press("Enter");
  await page.getByText("Box 8,8 is off the contour").waitFor();
  assert.match(await page.locator("#details").textContent(), /Certificates/);
});

test("no view is wider than the window", async () => {
  for (const [width, colorScheme] of [[1200, "light"], [390, "dark"]]) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    await press("Solve");
    for (const [name, button, sign] of [
      ["solve", "Load an example", "4 rows add up"],
      ["match", "Try two lists", "Download as CSV"],
      ["watch", "Watch", "is step"],
    ]) {
      await page.locator("#second-list").evaluate((details, open) => (details.open = open), name === "match");
      await press(button);
      await page.getByText(sign).waitFor();
      assert.ok(await page.locator("html").evaluate((root) => root.scrollWidth <= root.clientWidth), name);
      if (env.SCREENSHOTS) {
        await page.screenshot({ path: join(env.SCREENSHOTS, `${name}-${width}.png`), fullPage: true });
      }
    }
  }
});
