// The Solve view: reads the lists as they change, and runs the question.

import invoices from "../../examples/invoices.csv";
import ledger from "../../examples/ledger.csv";
import payments from "../../examples/payments.csv";
import * as answers from "./answers";
import { type Command, type Verb, forShell, question, reading } from "./command";
import { button, byId, showMessages } from "./dom";
import { Engine, type Outcome } from "./engine";
import { Source } from "./source";

const MILLISECONDS_AFTER_TYPING = 150;
/** A second solution may be far harder to find than the first, and nobody has asked for it. */
const MILLISECONDS_FOR_OTHERS = 5000;

const isChecked = (id: string) => byId(id, HTMLInputElement).checked;

export class SolveView {
  private readonly reader = new Engine();
  private readonly solver = new Engine();
  private readonly first = new Source(byId("first-list", HTMLElement), "values.txt", () => this.changed());
  private readonly second = new Source(byId("second-list", HTMLElement), "targets.txt", () => this.changed());
  private timer: number | undefined;
  /** Settles when both tables show what is there. `undefined` while they are out of date. */
  private shown: Promise<void> | undefined;
  /** The reader's messages, which the answer need not repeat. */
  private readerMessages: string[] = [];
  /** Counts what has ended a run, so that a run can tell that it is no longer wanted. */
  private turn = 0;

  constructor() {
    byId("question", HTMLFormElement).onsubmit = (event) => {
      event.preventDefault();
      void this.ask(this.isMatch() ? "match" : "find");
    };
    for (const verb of ["count", "list"] as const) {
      byId(verb, HTMLButtonElement).onclick = () => void this.ask(verb);
    }
    byId("stop", HTMLButtonElement).onclick = () => this.end([answers.headline("Stopped.")]);
    for (const id of ["reading", "offsetting", "likely"]) {
      byId(id, HTMLElement).onchange = () => this.changed();
    }
    byId("example", HTMLButtonElement).onclick = () => this.load(ledger, "", "1,665.64");
    byId("match-example", HTMLButtonElement).onclick = () => this.load(invoices, payments, "");
  }

  private load(first: string, second: string, target: string): void {
    byId("question", HTMLFormElement).reset();
    byId("target", HTMLInputElement).value = target;
    byId("second-list", HTMLDetailsElement).open = second !== "";
    this.first.type(first);
    this.second.type(second);
    void this.ask(second ? "match" : "find");
  }

  private lists(): Source[] {
    return this.second.file() ? [this.first, this.second] : [this.first];
  }

  private isMatch(): boolean {
    return this.lists().length > 1 || isChecked("offsetting");
  }

  private changed(): void {
    const isMatch = this.isMatch();
    byId("solve", HTMLElement).classList.toggle("matching", isMatch);
    byId("solve", HTMLElement).classList.toggle("two-lists", this.lists().length > 1);
    byId("find", HTMLButtonElement).textContent = isMatch ? "Match" : "Find";
    byId("terms", HTMLInputElement).placeholder = isMatch && !isChecked("likely") ? "..5" : "any";
    this.end([]);
    byId("equal", HTMLElement).hidden = true;
    this.reader.stop();
    this.shown = undefined;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void (this.shown ??= this.read()), MILLISECONDS_AFTER_TYPING);
  }

  private async read(): Promise<void> {
    const messages: string[] = [];
    let isRead = true;
    for (const [source, command] of [
      [this.first, reading(this.isMatch() && !this.second.file() ? "match" : "find", [this.first])],
      [this.second, reading("match", [this.first, this.second])],
    ] as const) {
      const isWanted: boolean = isRead && source.file() !== undefined;
      const outcome: Outcome | undefined = isWanted ? await this.reader.call({ entry: "inspect", ...command }) : undefined;
      if (isWanted && !outcome) {
        return;
      }
      source.show(outcome && { ...outcome, messages: outcome.messages.filter((line) => !messages.includes(line)) });
      messages.push(...(outcome?.messages ?? []));
      isRead = outcome?.succeeded ?? false;
    }
    this.readerMessages = messages;
  }

  /** Ends the run in hand, if there is one, and shows this in its place. */
  private end(content: HTMLElement[], messages: string[] = []): void {
    this.turn++;
    this.solver.stop();
    byId("running", HTMLElement).hidden = true;
    byId("result", HTMLElement).replaceChildren(...content);
    this.tell(messages);
  }

  private tell(messages: string[]): void {
    const isNew = (line: string) => line.startsWith("error") || !this.readerMessages.includes(line);
    showMessages(byId("answer-messages", HTMLElement), messages.filter(isNew));
  }

  /** Gives `undefined` if the run was ended. */
  private async run({ words, files }: Command, format: string): Promise<Outcome | undefined> {
    const bar = byId("progress", HTMLProgressElement);
    bar.removeAttribute("value");
    byId("running", HTMLElement).hidden = false;
    const turn = this.turn;
    await (this.shown ??= this.read());
    const listener = { progress: (share: number) => share > 0 && (bar.value = share), messages: (lines: string[]) => this.tell(lines) };
    return turn === this.turn ? this.solver.call({ entry: "run", words: [...words, format], files }, listener) : undefined;
  }

  private async ask(verb: Verb): Promise<void> {
    if (!this.first.file()) {
      this.end([], ["error: there is nothing to add up yet: paste some amounts, or drop a file"]);
      return;
    }
    this.end([]);
    this.first.view.highlight([]);
    const command = question(verb, this.lists());
    const firstTwo = question("list", this.lists(), 2);
    byId("command", HTMLElement).textContent = forShell(command);
    byId("printed", HTMLElement).textContent = "";
    byId("equal", HTMLElement).hidden = false;
    const outcome = await this.run(command, "--json");
    const content = outcome?.succeeded ? await this.present(verb, command, outcome.output) : [];
    if (outcome && content) {
      byId("printed", HTMLElement).textContent = outcome.output;
      this.end(content, outcome.messages);
      byId("answer-messages", HTMLElement).parentElement?.scrollIntoView({ block: "nearest" });
      if (verb === "find" && outcome.succeeded && outcome.output.trim() !== "null") {
        await this.lookForOthers(firstTwo);
      }
    }
  }

  /** Adds to the answer on show if `firstTwo` lists a second solution. */
  private async lookForOthers({ words, files }: Command): Promise<void> {
    const turn = this.turn;
    const timer = setTimeout(() => turn === this.turn && this.solver.stop(), MILLISECONDS_FOR_OTHERS);
    const listed = await this.solver.call({ entry: "run", words, files });
    clearTimeout(timer);
    if (turn === this.turn && listed?.output.trim().includes("\n")) {
      byId("result", HTMLElement).append(answers.others(!words.includes("--tolerance")));
    }
  }

  private async present(verb: Verb, command: Command, output: string): Promise<HTMLElement[] | undefined> {
    if (verb === "count") {
      return answers.count((JSON.parse(output) as { count: string }).count);
    }
    if (verb === "match") {
      const matching = JSON.parse(output) as answers.Matching;
      const content = answers.matches(matching, this.first.view, this.lists()[1]?.view, command.words.includes("--opposite"));
      return [...content, button("", () => void this.download(command), "Download as CSV")];
    }
    const found = output.split("\n").flatMap((line) => (JSON.parse(line || "null") as answers.Solution | null) ?? []);
    const sums = await this.solver.call({ entry: "sum", words: found.map(({ values }) => values.join(" ")), files: [] });
    return sums && answers.solutions(found, sums.output.split("\n"), verb === "list", this.first.view);
  }

  private async download(command: Command): Promise<void> {
    const outcome = await this.run(command, "--spreadsheet");
    if (outcome) {
      byId("running", HTMLElement).hidden = true;
    }
    if (outcome?.succeeded) {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(new Blob([outcome.output], { type: "text/csv" }));
      link.download = "matches.csv";
      link.click();
    }
  }
}
