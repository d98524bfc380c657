// The built page, in a browser. ALGS4 is the folder of Sedgewick and Wayne's files. With SCREENSHOTS, a folder, it
// also saves a picture of each view.

import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { env } from "node:process";
import { after, afterEach, beforeEach, test } from "node:test";
import { PAGE, User, launch, threesum } from "./driver.mjs";
import { draws, ledger } from "./ledger.mjs";

/* global document */

const browser = await launch();
let user;
beforeEach(async () => (user = await User.open(browser)));
afterEach(() => user.close());
after(() => browser.close());

const INVOICES = "Invoice,Customer,Date,Amount\nA-1,Elm,2026-03-02,120.15\nA-2,Oak,2026-03-09,120.15\nA-3,Oak,2026-03-09,45.17";
const PAYMENTS = "Date,Payer,Memo,Amount\n2026-03-12,Oak,thanks,120.15";
const upTo = (most) => Array.from({ length: most }, (_, place) => place + 1).join("\n");

async function twoLists([first, second] = [INVOICES, PAYMENTS]) {
  await user.paste(0, first);
  await user.paste(1, second);
}

test("the file is small", () => assert.ok(statSync(PAGE).size < 5e6));

test("every setting that a message can name has a control", () => {
  const remedies = [...readFileSync("../src/message.rs", "utf8").matchAll(/^ {4}(\w+) = "/gm)].map(([, name]) => name);
  const known = new Map([...readFileSync("page/views/messages.tsx", "utf8").matchAll(/^ {2}(\w+): \["(\w+)"/gm)].map(([, mark, name]) => [mark, name]));
  const forms = ["list", "question"].map((name) => readFileSync(`page/views/${name}.tsx`, "utf8")).join();
  assert.ok(remedies.length > 30);
  assert.deepEqual(remedies.filter((remedy) => !forms.includes(`("${known.get(remedy)}", `)), []);
});

test("a pasted column is searched for any number of terms", async () => {
  await user.page.type("#values", "$0.10\n$0.20\n$7.00\n$1.05\n$2.00");
  await user.set("Target", "3.35");
  assert.match(await user.ask("Find"), /4 rows add up to 3\.35/);
  assert.deepEqual(await user.texts("tr.chosen .read"), ["0.10", "0.20", "1.05", "2.00"]);
  await user.set("Target", "3.4");
  assert.match(await user.ask("Find"), /No rows.*try “Closest sum”/s);
  await user.set("Tolerance", "0.1");
  assert.match(await user.ask("Find"), /0\.05 under the target/);
  await user.set("Closest sum", true);
  assert.ok((await user.get("Tolerance")).disabled);
  assert.match(await user.ask("Find"), /distance of 0\.05.*add up to 3\.35/s);
});

test("choices last while a list is edited, and each list offers its own columns", async () => {
  await twoLists();
  await user.set("Group by", "Payer", 1);
  assert.deepEqual(await user.get("Group by", 1), { value: "Payer", disabled: false, options: ["None", "Date", "Payer", "Memo", "Amount"] });
  assert.match(await user.ask("Match"), /Choose “Group by” in the first list too/);
  await user.set("Group by", "Customer", 0);
  await user.paste(0, "");
  await user.paste(0, `${INVOICES}\nA-4,Elm,2026-03-10,9.99`);
  assert.match(await user.ask("Match"), /1 match.*120\.15\s+Oak.*thanks.*120\.15\s+A-2\s+Oak/s);
});

test("what no longer fits another sheet or workbook is reset", async () => {
  await user.drop("two-sheets.xlsx", readFileSync("../tests/data/two-sheets.xlsx"));
  await user.set("Sheet", "Bills", 0);
  await user.set("Column", "Net", 0);
  await user.set("Sheet", "Bank", 0);
  assert.equal((await user.get("Column", 0)).value, "Automatic");
  assert.deepEqual(await user.texts("td.read"), ["7.5", "8.5"]);
  await user.set("Cells", "A1:B2", 0);
  for (const file of ["ledger.xls", "ledger.ods"]) {
    await user.drop(file, readFileSync(`../tests/data/${file}`));
    assert.equal((await user.get("Cells", 0)).value, "");
    await user.set("Target", "90.29");
    assert.match(await user.ask("Find"), /2 rows add up to 90\.29/);
  }
});

test("an answer goes when its question changes", async () => {
  await twoLists();
  for (const [label, value] of [["Opposite signs", true], ["Tolerance", "1"], ["Days apart", "3"]]) {
    assert.match(await user.ask("Match"), /Download/);
    await user.set(label, value);
    assert.match(await user.text("#answer"), /^Answer\s+The question has changed[^\n]*$/);
  }
});

test("dates and days ask for each other, and each list has its own order", async () => {
  await twoLists(["Date,Amount\n03/04/2026,12.34\n05/06/2026,56.78", "Date,Amount\n04/03/2026,12.34"]);
  await user.set("Days apart", "0-30");
  assert.match(await user.ask("Match"), /“Days apart” needs the dates/);
  await user.set("Days apart", "");
  await user.set("Date", "Date", 0);
  assert.match(await user.ask("Match"), /Say in “Days apart”/);
  await user.set("Days apart", "2 days");
  assert.match(await user.ask("Match"), /The first list: line 2.*“Day first” or “Month first”/);
  await user.set("Order in dates", "Day first", 0);
  await user.set("Order in dates", "Month first", 1);
  assert.match(await user.ask("Match"), /1 match/);
});

test("pasted cells without a header are a table", async () => {
  await user.paste(0, "1001\t12.50\n1002\t3.40\n1003\t8.10");
  await user.set("Target", "15.90");
  assert.match(await user.ask("Find"), /Several columns are numeric.*“Column”/);
  await user.set("Column", "Column 2", 0);
  assert.match(await user.ask("Find"), /12\.50\s*1001.*3\.40\s*1002|3\.40\s*1002.*12\.50\s*1001/s);
});

test("debits, signs and the number style have controls", async () => {
  await twoLists(["Bill,Debit,Credit\na,12.34,\nb,,56.78", 'Memo;Sum;Side\nx;"12,340";D\ny;"56,780";C']);
  await user.set("Column", "Credit", 0);
  await user.set("Less column", "Debit", 0);
  await user.set("Signs from", "Side", 1);
  await user.press("the number style “1.234,5”", "#list-1");
  assert.ok(await user.page.evaluate(() => document.activeElement.matches("#list-1 [name=style]")));
  await user.set("Number style", "1.234,5", 1);
  assert.match(await user.ask("Match"), /2 matches.*-12\.34/s);
});

test("rows are named by a column that tells them apart, and HTML stays text", async () => {
  const label = "<img src=//localhost/x onerror=alert(1)>";
  await user.paste(0, `Date,Shop,<b>Bill,Amount\n2026-01-01,Elm,${label},5.10\n2026-01-02,Elm,plain,6.20`);
  await user.set("Target", "5.10");
  assert.ok((await user.ask("Find")).includes(label));
  assert.deepEqual(await user.texts("img, td b, th b"), []);
  await user.set("Name rows by", "Shop", 0);
  assert.match(await user.text("#answer"), /5\.10\s*Elm/);
});

test("a match downloads with each row's own columns, as the command line prints it", async () => {
  await twoLists();
  assert.match(await user.ask("Match"), /Check it: other rows fit just as well/);
  const saved = await user.download();
  assert.match(saved, /^\ufeffmatch,.*value Invoice.*target Memo.*thanks.*A-1/s);
  const withoutLabels = (text) => text.split("\r\n").map((line) => line.split(",").filter((_, place) => place !== 4).join());
  assert.deepEqual(withoutLabels(saved), withoutLabels(await user.commandLine("--spreadsheet --all-columns")));
});

test("400 invoices are reconciled, and doubtful matches picked out", async () => {
  await twoLists(ledger(400, 1));
  for (const [label, value, list] of [["Group by", "Customer", 0], ["Group by", "Payer", 1], ["Date", "Date", 0], ["Reference", "Invoice", 0], ["Memo", "Memo", 1], ["Days apart", "0-30"]]) {
    await user.set(label, value, list);
  }
  await user.sees("Press “Match”");
  assert.match(await user.ask("Match"), /memos name values that do not add up.*Sure: the memo names it.*Left in the second list.*Left in the first list/s);
  const { matches, unused_values: unused } = JSON.parse(await user.commandLine("--json"));
  assert.equal((await user.texts(".left-over .pager span"))[1], `${unused.length} rows`);
  for (let turn = 1; turn < matches.length / 50; turn++) {
    await user.press("Next", ".tall");
    await user.sees(`Match ${50 * turn + 1}.`);
  }
  assert.ok(matches.length > 150 && (await user.text("#answer")).includes(`Match ${matches.length}.`));
  await user.set("Show only the", true);
  const verdicts = await user.texts(".match th");
  assert.ok(verdicts.length > 0 && verdicts.every((verdict) => verdict.includes("Check it")));
  assert.equal((await user.download()).match(/,value,/g).length, 400);
  for (const width of [1280, 390]) {
    await user.page.setViewport({ width, height: 800 });
    await shoot(`ledger-${width}`);
  }
});

test("a long list can be paged through, and downloads whole", async () => {
  await user.paste(0, upTo(30));
  for (const [target, shown] of [["50", /3,[0-9]{3} solutions/], ["65", /More than 10,000 solutions/]]) {
    await user.set("Target", target);
    const count = Number(threesum(`count -k any --target ${target} -`, upTo(30)));
    assert.match(await user.ask("List"), shown);
    assert.ok((await user.download()).trimEnd().split("\r\n").at(-1).startsWith(`${count},${target},`));
  }
  await user.press("Previous", "#answer");
  await user.sees("9951–10000 of");
});

test("a find says whether there are other solutions, or that it gave up", async () => {
  await user.paste(0, "10.5\n20\n30.5\n7");
  for (const [target, words] of [["30.5", "Other rows would do too"], ["17.5", "This is the only solution"]]) {
    await user.set("Target", target);
    await user.ask("Find");
    await user.sees(words);
  }
  // One value is the target, and the search for a second solution would take minutes.
  const wide = threesum("generate wide -n 70").trim().replace(/\d+/g, (digits) => digits + [...digits].reverse().join(""));
  await user.paste(0, wide);
  await user.set("Target", wide.split("\n")[0]);
  await user.ask("Find");
  await user.sees("gave up");
});

test("ranges are read as people type them, and refusals are in the page's words", async () => {
  await user.paste(0, upTo(9));
  await user.set("Target", "9");
  for (const [terms, shown] of [["2-4", /^7 solutions/m], ["Any", /^8 solutions/m], ["up to 2", /^5 solutions/m], ["3+", /^3 solutions/m], ["4-2", /“Terms” takes/], ["some", /“Terms” takes/]]) {
    await user.set("Terms", terms);
    assert.match(await user.ask("Count"), shown);
  }
  await user.set("Terms", "");
  await user.set("Target", "");
  await user.drop("4Kints.txt", readFileSync(join(env.ALGS4, "4Kints.txt")));
  assert.match(await user.ask("Count"), /too large to work out here\. Try fewer “Terms”/);
});

test("the example of two lists has only true matches", async () => {
  const shown = await user.ask("Try two lists");
  assert.match(shown, /3 matches.*P-1.*A-101.*A-102.*P-2.*A-104.*differs by 0\.02.*P-3.*A-107.*A-108.*Left in the second list.*P-4/s);
  await user.set("Only likely matches", false);
  assert.match(await user.ask("Match"), /3 matches.*may make the same sum/s);
});

test("references, opposite signs and rows that cancel out", async () => {
  await twoLists(["invoice,amount\nINV-1,500\nINV-2,500", "memo,amount\npaying INV-2,-500"]);
  assert.match(await user.ask("Match"), /try “Opposite signs”.*0 matches.*Then try a “Tolerance”/s);
  await user.set("Opposite signs", true);
  await user.set("Reference", "invoice", 0);
  await user.set("Memo", "memo", 1);
  assert.match(await user.ask("Match"), /1 match.*Sure: the memo names it.*500\s*INV-2/s);
  await twoLists(["120.17\n-120.17\n75.33\n-50.11\n-25.22\n33.10", ""]);
  await user.set("Match rows that cancel out", true);
  assert.match(await user.ask("Match"), /2 matches.*Sure: only 1 in [\d,]+ unrelated.*Left over.*33\.10/s);
});

test("after any changes in any order, the answer is that of the command shown", async () => {
  const draw = draws(7);
  const pick = (items) => items[draw(items.length)];
  const ledgers = [1, 2].map((seed) => ledger(12, seed));
  const typed = { Target: ["", "49", "98.00"], Terms: ["", "2", "1-3"], Tolerance: ["", "15", "1%"], "Days apart": ["", "0-30", "25"], "Terms of the second": ["", "up to 2"] };
  const ticked = ["Closest sum", "Only likely matches", "Match rows that cancel out", "Opposite signs"];
  const chosen = { Column: ["Amount"], "Group by": ["Customer", "Payer"], Date: ["Date"], Reference: ["Invoice"], Memo: ["Memo"], Totals: ["Skip totals"], Layout: ["A table"] };
  await user.paste(0, ledgers[0][0]);
  const verbs = new Set();
  for (let turn = 0; turn < 150; turn++) {
    const [list, kind] = [draw(2), draw(8)];
    const label = pick([Object.keys(typed), Object.keys(typed), ticked, Object.keys(chosen)][kind % 4]);
    const control = await user.get(label, chosen[label] && list);
    if (kind === 4) {
      await user.paste(list, list === 1 && draw(2) === 0 ? "" : pick(ledgers)[list]);
    } else if (control && !control.disabled) {
      const options = control.options?.filter((option, place) => place === 0 || chosen[label].includes(option));
      await user.set(label, pick(typed[label] ?? options ?? [true, false]), chosen[label] && list);
    }
    if (draw(2) === 0) {
      await user.ask(pick(await user.texts("#question button")));
    }
    // An answer that is still on show must be right too, whether or not it was just asked for.
    const [[printed], [command]] = [await user.texts("#printed"), await user.texts("#command")];
    if (command) {
      assert.equal(printed, await user.commandLine("--json"), command);
      await user.ask(command.split(" ")[1].replace(/^./, (letter) => letter.toUpperCase()));
      assert.deepEqual([await user.texts("#command"), await user.texts("#printed")], [[command], [printed]]);
      verbs.add(printed && command.split(" ")[1]);
    }
  }
  assert.ok(["find", "count", "list", "match"].every((verb) => verbs.has(verb)), [...verbs].join());
});

test("a long run on a long table shows progress and stops, and the page goes on", async () => {
  await user.drop("long.txt", threesum("generate no-solution -n 400000"));
  await user.sees("400,000 rows");
  await user.set("Terms", "3");
  await user.set("Target", "1");
  await user.press("Count");
  await user.until(() => document.querySelector("progress[value]"));
  assert.match(await user.ask("Stop"), /Stopped/);
  await user.set("Terms", "9");
  assert.match(await user.ask("Count"), /too large/);
  assert.match(await user.ask("Load an example"), /4 rows add up to 1665\.64/);
});

test("the published count of 8Kints.txt", async () => {
  await user.drop("8Kints.txt", readFileSync(join(env.ALGS4, "8Kints.txt")));
  await user.set("Terms", "3");
  assert.match(await user.ask("Count"), /32,074 solutions/);
});

test("seeded problems give the command line's bytes", async () => {
  const generate = (words) => threesum(`generate ${words}`);
  for (const [values, terms, target, tolerance] of [
    [generate("wide -n 3000 --seed 1"), "3", "0", ""],
    [generate("log-normal -n 900 --seed 2"), "3", "5e12", "1%"],
    [generate("dense -n 3000 --seed 3"), "3", "17", ""],
    [generate("dense -n 2000 --seed 4"), "8", "5", ""],
    [generate("duplicates -n 2000 --seed 5"), "6", "0", ""],
    [generate("wide -n 400 --seed 6"), "4", "0", "1e10"],
    [generate("wide -n 32 --seed 7"), "any", "0", "1e10"],
    [generate("clusters -n 120 --seed 8"), "..5", "0", "50"],
    ["1/3 2/7 -13/21 1e40 -1e40 0.5 -1/2 1e-30", "any", "0", ""],
    [upTo(100), "any", "2525", ""],
  ]) {
    await user.drop("long.txt", values);
    await user.set("Terms", terms);
    await user.set("Target", target);
    await user.set("Tolerance", tolerance);
    for (const verb of ["Find", "List", "Count"]) {
      const shown = await user.ask(verb);
      const [printed] = await user.texts("#printed");
      assert.equal(printed, await user.commandLine("--json"), `${verb} ${terms} ${target}: ${shown}`);
      assert.ok(printed || verb === "List", shown);
    }
  }
  assert.match(await user.ask("Count"), /1,731,024,005,948,725,016,633,786,324 solutions/);
});

test("each step of Watch says what it found, and the last the result", async () => {
  await user.press("Watch");
  await user.sees("Start:");
  await user.set("Whole numbers", "-9 -7 -4 -2 1 5 6 10 12");
  await user.press("Step on");
  await user.sees("Step 1 of");
  await user.set("Whole numbers", "-2 1 5 9 20");
  await user.press("Step on");
  await user.sees("The search finds it");
  await user.press("Step on");
  await user.sees("= 0. The algorithm may use a number again");
  await user.set("Sum to reach", "1000");
  await user.press("Step on");
  await user.sees("Result: No three numbers make 1000");
});

test("Watch is readable, defines its words, and works by keyboard", async () => {
  await user.press("Watch");
  await user.set("Whole numbers", threesum("generate dense -n 30").replace(/\s/g, " "));
  await user.set("Box size", "2");
  await user.until(() => document.querySelector("[data-box='15,15']"));
  assert.ok(await user.page.$eval("#matrix svg", (picture) => picture.getBoundingClientRect().width >= picture.viewBox.baseVal.width));
  await user.page.$eval("[data-box='15,15']", (box) => box.focus());
  await user.page.keyboard.press("Enter");
  await user.sees("Box 15,15 is off the contour");
  assert.match(await user.text("dl"), /Segment.*Certificate/s);
});

/** Also holds that the page is no wider than the window. */
async function shoot(name) {
  assert.ok(await user.page.$eval("html", (root) => root.scrollWidth <= root.clientWidth), name);
  if (env.SCREENSHOTS) {
    await user.page.screenshot({ path: join(env.SCREENSHOTS, `${name}.png`), fullPage: true });
  }
}

test("no view is wider than the window", async () => {
  for (const width of [1280, 390]) {
    await user.page.setViewport({ width, height: 800 });
    await user.press("Solve");
    for (const [name, button, sign] of [["solve", "Load an example", "4 rows add up"], ["match", "Try two lists", "3 matches"], ["watch", "Watch", "Start:"]]) {
      await user.press(button);
      await user.sees(sign);
      await shoot(`${name}-${width}`);
    }
  }
});
