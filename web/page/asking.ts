// Asks the question, and keeps its answer tied to it.

import { LISTED, Unaskable, commandFor, readingFlags, wordsFor } from "./command";
import { solutionsAsCsv, save } from "./download";
import { Engine, type Outcome } from "./engine";
import { fileOf, fitting, isFilled, isMatch, listsInUse } from "./lists";
import { isRead, readingKey } from "./reading";
import { type Answer, COLUMN_CHOICES, type Command, type Matching, type Others, type Result, type Solution, type Verb, state, update } from "./state";

/** A second solution may be far harder to find than the first, and nobody has asked for it. */
const MILLISECONDS_FOR_OTHERS = 5000;

const engine = new Engine();

/** All that an answer depends on. The names of the rows are not part of it. */
function questionKey(): string {
  const chosen = (choices: (typeof state.lists)[number]["choices"]) => [choices.dateOrder ?? "", ...COLUMN_CHOICES.map((choice) => (choice === "label" ? "" : (choices[choice] ?? "")))];
  return JSON.stringify([state.question, listsInUse().map((list) => [readingKey(list), chosen(list.choices)])]);
}

/** The answer, unless the question has changed since it was asked. */
export function currentAnswer(): Answer | undefined {
  return state.answer?.key === questionKey() ? state.answer : undefined;
}

export function ask(verb: Verb = isMatch() ? "match" : "find"): void {
  engine.stop();
  update(() => (state.answer = { verb, key: questionKey(), isRunning: true, messages: [], printed: "", picked: 0 }));
}

export function stop(): void {
  engine.stop();
  const { answer } = state;
  if (answer) {
    update(() => Object.assign(answer, { isRunning: false, result: answer.result ?? { kind: "stopped" } }));
  }
}

/** Ends a run whose question has changed, and starts one that was waiting for its lists to be read. */
export function keepAnswerUpToDate(): void {
  const { answer } = state;
  if (answer && answer !== currentAnswer()) {
    engine.stop();
    // It must not come back if the change is undone, since its run may have been cut off.
    Object.assign(answer, { key: "", isRunning: false });
  } else if (answer?.isRunning && !answer.command && listsInUse().every(isRead)) {
    try {
      answer.command = checkedCommand(answer.verb);
      void settle(answer, answer.command);
    } catch (error) {
      Object.assign(answer, { isRunning: false, messages: [`error: ${error instanceof Unaskable ? error.message : String(error)}`] });
    }
  }
}

function checkedCommand(verb: Verb): Command {
  if (!isFilled(state.lists[0])) {
    throw new Unaskable("there is nothing to add up yet: paste some amounts, or drop a file");
  }
  const fault = listsInUse().flatMap((list) => (list.reading?.table ? [] : (list.reading?.messages.at(-1) ?? [])))[0];
  if (fault) {
    throw new Unaskable(fault.replace(/^error: /, ""));
  }
  return commandFor(verb);
}

/** Runs a command for this `answer`, which shows its progress. Gives `undefined` if the run was ended. */
function run(answer: Answer, { words, files }: Command, ...format: string[]): Promise<Outcome | undefined> {
  const progress = (share: number) => update(() => (answer.progress = share || undefined));
  const messages = (lines: string[]) => update(() => (answer.messages = [...lines]));
  return engine.call({ entry: "run", words: [...words, ...format], files }, { progress, messages });
}

/** The solutions that a command has printed, each with its exact sum and its difference from the target. */
async function withSums(printed: string): Promise<Solution[] | undefined> {
  const found = printed.split("\n").flatMap((line) => (JSON.parse(line || "null") as { values: string[]; positions: number[] } | null) ?? []);
  const { question, lists } = state;
  let negated = "0";
  const isExact = !question.closest && !question.tolerance.trim();
  if (!isExact) {
    const file = fileOf(lists[0]);
    const words = ["find", "--target", question.target.trim() || "0", ...readingFlags(fitting(lists[0])), file.name];
    const inspected = await engine.call({ entry: "inspect", words, files: [file] });
    if (!inspected) {
      return undefined;
    }
    negated = `-${(JSON.parse(inspected.output) as { target: string }).target}`.replace("--", "");
  }
  const texts = found.flatMap(({ values }) => [values.join(" "), isExact ? "0" : [...values, negated].join(" ")]);
  const sums = (await engine.call({ entry: "sum", words: texts, files: [] }))?.output.split("\n");
  return sums && found.map(({ positions }, place) => ({ positions, sum: sums[2 * place] ?? "", difference: sums[2 * place + 1] ?? "" }));
}

async function resultOf(verb: Verb, printed: string): Promise<Result | undefined> {
  if (verb === "count") {
    return { kind: "count", digits: (JSON.parse(printed) as { count: string }).count };
  }
  if (verb === "match") {
    return { kind: "matching", matching: JSON.parse(printed) as Matching };
  }
  const solutions = await withSums(printed);
  const others = verb === "find" && solutions?.length ? "seeking" : undefined;
  return solutions && { kind: "solutions", solutions: solutions.slice(0, LISTED), isCut: solutions.length > LISTED, others };
}

async function settle(answer: Answer, command: Command): Promise<void> {
  const outcome = await run(answer, command, "--json");
  const result = outcome?.succeeded ? await resultOf(answer.verb, outcome.output) : undefined;
  if (!outcome || (outcome.succeeded && !result)) {
    return;
  }
  update(() => Object.assign(answer, { isRunning: false, printed: outcome.output, messages: outcome.messages, result }));
  if (result?.kind === "solutions" && result.others) {
    const others = await seekOthers(answer, command);
    update(() => (result.others = others));
  }
}

async function seekOthers(answer: Answer, { files }: Command): Promise<Others> {
  const timer = setTimeout(() => answer === state.answer && engine.stop(), MILLISECONDS_FOR_OTHERS);
  const listed = await engine.call({ entry: "run", words: wordsFor("list", { limit: 2 }), files });
  clearTimeout(timer);
  return !listed?.succeeded ? "unknown" : listed.output.trim().includes("\n") ? "some" : "none";
}

/** Saves the whole answer. A match, and a list that was cut, are worked out again for that. */
export async function download(answer: Answer): Promise<void> {
  const { result } = answer;
  if (result?.kind === "count") {
    return save("count.txt", `${result.digits}\n`);
  }
  if (result?.kind === "solutions" && !result.isCut) {
    return save("solutions.csv", solutionsAsCsv(result.solutions, state.lists[0]));
  }
  update(() => Object.assign(answer, { isRunning: true, progress: undefined }));
  if (result?.kind === "matching") {
    const outcome = await run(answer, commandFor("match", { hasLabels: true }), "--spreadsheet", "--all-columns");
    if (outcome?.succeeded) {
      save("matches.csv", outcome.output);
    }
  } else {
    const outcome = await run(answer, commandFor("list", { limit: Infinity }), "--json");
    const solutions = outcome?.succeeded ? await withSums(outcome.output) : undefined;
    if (solutions) {
      save("solutions.csv", solutionsAsCsv(solutions, state.lists[0]));
    }
  }
  update(() => (answer.isRunning = false));
}
