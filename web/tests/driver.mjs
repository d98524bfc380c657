// Drives the built page as a user would, by the words on it. BROWSER is `chromium` or `firefox-esr`, and THREESUM
// the command line to compare with.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process, { env } from "node:process";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";

/* global document, window, DataTransfer, Event, File, HTMLAnchorElement, URL, atob, TextDecoder */

export const PAGE = resolve("dist/index.html");
export const BROWSER = env.BROWSER ?? "chromium";
const THREESUM = env.THREESUM ?? resolve("../target/release/threesum");
const folder = mkdtempSync(join(tmpdir(), "threesum-"));

export const threesum = (words, input) => execFileSync(THREESUM, words.split(" "), { input, encoding: "utf8", maxBuffer: 1 << 30 });

export function launch() {
  const executablePath = execFileSync("which", [BROWSER], { encoding: "utf8" }).trim();
  // Chromium refuses to start as root unless its sandbox is off.
  const args = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  return puppeteer.launch(BROWSER === "chromium" ? { executablePath, args } : { executablePath, browser: "firefox" });
}

/** Runs in the page: finds controls by their labels, and keeps downloads in place of saving them. */
function install() {
  window.control = (label, list) => {
    const labels = [...document.querySelectorAll(list === undefined ? "label" : `#list-${list} label`)];
    const words = (one) => (one.querySelector("span") ?? one).textContent;
    return (labels.find((one) => words(one) === label) ?? labels.find((one) => words(one).startsWith(label)))?.control;
  };
  const blobs = new Map();
  const address = URL.createObjectURL;
  URL.createObjectURL = (blob) => [address(blob)].find((made) => blobs.set(made, blob));
  HTMLAnchorElement.prototype.click = function () {
    void blobs.get(this.href).arrayBuffer().then((bytes) => (window.saved = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes)));
  };
}

export class User {
  faults = [];
  /** The lists, by the names that the command gives them. */
  files = {};

  static async open(browser) {
    const user = new User();
    const page = (user.page = await browser.newPage());
    const isOwn = (address) => address === pathToFileURL(PAGE).href || /^(blob|data):/.test(address);
    page.on("request", (request) => isOwn(request.url()) || user.faults.push(`a request for ${request.url()}`));
    page.on("pageerror", (error) => user.faults.push(error.message));
    // The page's policy blocks requests before they are made, and says so here.
    page.on("console", (message) => message.type() === "error" && user.faults.push(message.text()));
    await page.setViewport({ width: 1280, height: 800 });
    await page.goto(pathToFileURL(PAGE).href);
    await page.evaluate(install);
    return user;
  }

  async close() {
    await this.page.close();
    assert.deepEqual(this.faults, []);
  }

  until(condition, ...values) {
    return this.page.waitForFunction(condition, { polling: 20 }, ...values);
  }

  /** Waits until the lists are read, and no run is under way. */
  idle() {
    return this.until(() => !document.querySelector("[aria-busy=true], #running:not([hidden])"));
  }

  /** Types a text, picks an option by its words, or ticks a box. `list` is 0 or 1 for a control of that list. */
  async set(label, value, list) {
    const isSet = await this.page.evaluate(
      (label, value, list) => {
        const control = window.control(label, list ?? undefined);
        const option = [...(control?.options ?? [])].find((one) => one.text === value);
        if (!control || control.disabled || (control.options && !option)) {
          return false;
        }
        control[control.type === "checkbox" ? "checked" : "value"] = option?.value ?? value;
        return ["input", "change"].every((name) => control.dispatchEvent(new Event(name, { bubbles: true })));
      },
      label, value, list ?? null,
    );
    assert.ok(isSet, `${label} cannot be set to ${value}`);
    await this.idle();
  }

  /** What a control shows, or `null` if there is none. */
  get(label, list) {
    const shown = (label, list) => {
      const control = window.control(label, list ?? undefined);
      const options = control?.options && [...control.options].map((one) => one.text);
      return control ? { value: control.selectedOptions?.[0]?.text ?? control.value, disabled: control.disabled, options } : null;
    };
    return this.page.evaluate(shown, label, list ?? null);
  }

  async paste(list, text) {
    this.files[["first-list.txt", "second-list.txt"][list]] = text;
    await this.page.evaluate((list) => list === 1 && (document.querySelector("#list-1").open = true), list);
    await this.set(["Values", "Second list"][list], text, list);
  }

  async drop(name, contents) {
    this.files[name] = contents;
    const choose = (name, packed) => {
      const [picker, transfer] = [window.control("Choose a file"), new DataTransfer()];
      transfer.items.add(new File([Uint8Array.from(atob(packed), (byte) => byte.charCodeAt(0))], name));
      picker.files = transfer.files;
      picker.dispatchEvent(new Event("change", { bubbles: true }));
    };
    await this.page.evaluate(choose, name, Buffer.from(contents).toString("base64"));
    await this.until(() => !window.control("Choose a file").value);
    await this.idle();
  }

  async press(words, scope = "body") {
    const click = (root, words) => [...root.querySelectorAll("button")].find((one) => one.textContent === words).click();
    await this.page.$eval(scope, click, words);
  }

  text(selector) {
    return this.page.$eval(selector, (element) => element.innerText || element.textContent);
  }

  texts(selector) {
    return this.page.$$eval(selector, (all) => all.map((one) => one.textContent));
  }

  async sees(words) {
    await this.until((words) => document.body.innerText.includes(words), words);
  }

  /** Presses a button, and gives the answer. No answer may name a flag, a mark or a made-up file. */
  async ask(button) {
    await this.press(button);
    await this.idle();
    const messages = (await this.texts(".messages, .advice")).join("\n");
    assert.doesNotMatch(messages, /--[a-z]|-k |⟦|-list\.txt|threesum|::/);
    return this.text("#answer");
  }

  async download() {
    await this.page.evaluate(() => delete window.saved);
    await this.page.$eval("#answer .title button", (button) => button.click());
    await this.until(() => window.saved !== undefined);
    await this.idle();
    return this.page.evaluate(() => window.saved);
  }

  /** What the command that the page shows prints with these further `flags`. */
  async commandLine(flags) {
    Object.entries(this.files).forEach(([name, contents]) => writeFileSync(join(folder, name), contents));
    const [shown] = await this.texts("#command");
    return spawnSync("sh", ["-c", `${shown.replace(/^threesum/, '"$0"')} ${flags}`, THREESUM], { cwd: folder, encoding: "utf8", maxBuffer: 1 << 30 }).stdout;
  }
}
