// The answer to the question as it stands, and the command that gave it.

import { useEffect, useRef } from "preact/hooks";
import { currentAnswer, download, stop } from "../asking";
import { LISTED, forShell } from "../command";
import { amountAt, inStyle, isFilled, isMatch, listsInUse, rowNamer } from "../lists";
import { type Answer, type Others, type Result, type Solution, state, update } from "../state";
import { Paged, counted } from "./controls";
import { Matches } from "./matches";
import { Marked, Messages } from "./messages";

/** A longer sum is cut short. The list beside it marks all of its rows. */
const SHOWN_TERMS = 30;

const OTHERS: Record<Others, string> = {
  seeking: "Looking for another solution…",
  none: "This is the only solution.",
  some: "Other rows would do too. “List” shows them.",
  unknown: "The search for another solution gave up, so there may be more. “List” goes on with it.",
};

/** The words that stand in the place of an answer while there is none. */
function whatToDo(): string {
  if (state.answer) {
    return "The question has changed. Ask again for its answer.";
  }
  if (!isFilled(state.lists[0])) {
    return "Give some amounts and a total, or load an example.";
  }
  return isMatch() ? "Press “Match” to pair the rows." : "Give the total as the target, and press “Find”.";
}

function NoSolution() {
  const { closest, terms } = state.question;
  const steps = [...(closest ? [] : ["⟦Closest⟧", "a wider ⟦Tolerance⟧"]), ...(terms ? ["other ⟦Terms⟧"] : [])];
  return <p class="advice"><Marked text={`Check that the amounts were read rightly.${steps.length > 0 ? ` Then try ${steps.join(" or ")}.` : ""}`} /></p>;
}

function Solutions({ answer, result }: { answer: Answer; result: Extract<Result, { kind: "solutions" }> }) {
  const [list] = state.lists;
  const [table, name] = [list.reading?.table, rowNamer(list)];
  const [first] = result.solutions;
  if (!first) {
    return <><p class="headline">No rows add up to that.</p><NoSolution /></>;
  }
  const sum = ({ positions, sum: total, difference }: Solution, place: number) => (
    <li key={place}>
      <button type="button" class="sum" aria-pressed={place === answer.picked} onClick={() => update(() => (answer.picked = place))}>
        {positions.slice(0, SHOWN_TERMS).map((position, term) => (
          <>{term > 0 && " + "}<span class="term">{amountAt(table, position)}<small>{name(position)}</small></span></>
        ))}
        {positions.length > SHOWN_TERMS && ` + ${(positions.length - SHOWN_TERMS).toLocaleString("en")} more`} = <strong>{inStyle(table, total)}</strong>
        {difference !== "0" && <span class="tag">{inStyle(table, difference.replace("-", ""))} {difference.startsWith("-") ? "under" : "over"} the target</span>}
      </button>
    </li>
  );
  const sums = (some: Solution[], start: number) => <ol class="sums">{some.map((solution, place) => sum(solution, start + place))}</ol>;
  const rows = first.positions.length;
  return result.others ? (
    <>
      <p class="headline">{counted(rows, "row")} {rows === 1 ? "makes" : "add up to"} {inStyle(table, first.sum)}</p>
      {sums([first], 0)}
      <p class={result.others === "some" ? "advice" : "faint"}>{OTHERS[result.others]}</p>
    </>
  ) : (
    <>
      <p class="headline">{result.isCut && "More than "}{counted(result.solutions.length, "solution")}</p>
      <Paged items={result.solutions} words={["solution", "solutions"]} draw={sums} />
      {result.isCut && <p class="faint">The first {LISTED.toLocaleString("en")} are here, and the download has all. “Count” says how many that is.</p>}
    </>
  );
}

function Outcome({ answer }: { answer: Answer }) {
  const { result } = answer;
  switch (result?.kind) {
    case "count":
      return <><p class="headline">{BigInt(result.digits).toLocaleString("en")} {result.digits === "1" ? "solution" : "solutions"}</p>{result.digits === "0" && <NoSolution />}</>;
    case "solutions":
      return <Solutions answer={answer} result={result} />;
    case "matching":
      return <Matches matching={result.matching} />;
    case "stopped":
      return <p class="headline">Stopped.</p>;
    default:
      return null;
  }
}

/** The answer's messages, without those that stand below the lists. A refusal is put in words that a user can act on. */
function ownMessages({ messages }: Answer): string[] {
  const ofLists = listsInUse().flatMap((list) => list.reading?.messages ?? []);
  const isNew = (line: string) => line.startsWith("error") || !(ofLists.includes(line) || /is taken as a heading|the only numeric one/.test(line));
  const refusal = "error: this is too large to work out here. Try fewer ⟦Terms⟧, such as “up to 4”, or fewer rows; “Find” often answers where “Count” cannot";
  const inPlainWords = (line: string) => (line.includes("⟦MemoryLimit⟧") ? `${refusal}. More ⟦MemoryLimit⟧ may help too` : /^error: [^:]*too large/.test(line) ? `${refusal}${line.includes("⟦First⟧") ? ". ⟦First⟧ gives a solution at once" : ""}` : line);
  return messages.filter(isNew).map(inPlainWords);
}

export function AnswerView() {
  const answer = currentAnswer();
  const section = useRef<HTMLElement>(null);
  const hasEnded = answer !== undefined && !answer.isRunning;
  useEffect(() => void (hasEnded && section.current?.querySelector("h2")?.scrollIntoView({ block: section.current.offsetHeight > innerHeight / 2 ? "start" : "center" })), [answer, hasEnded]);
  const { result } = answer ?? {};
  const canDownload = result && result.kind !== "stopped" && !(result.kind === "solutions" && result.solutions.length === 0);
  return (
    <>
      <section class="card parts" id="answer" aria-labelledby="answer-title" ref={section}>
        <div class="title">
          <h2 id="answer-title">Answer</h2>
          {answer && canDownload && <button type="button" class="small" disabled={answer.isRunning} onClick={() => void download(answer)}>{result.kind === "count" ? "Download" : "Download as CSV"}</button>}
        </div>
        <div id="running" hidden={!answer?.isRunning}>
          {answer?.progress === undefined ? <progress key="unknown" aria-label="Progress" /> : <progress key="known" aria-label="Progress" value={answer.progress} />}
          <button type="button" onClick={stop}>Stop</button>
        </div>
        <Messages lines={answer ? ownMessages(answer) : []} />
        <div id="result" class="parts" aria-live="polite">
          {answer ? <Outcome answer={answer} /> : <p class="faint">{whatToDo()}</p>}
        </div>
      </section>
      {answer?.command && (
        <details class="card" id="equal">
          <summary class="faint">The same on the command line</summary>
          <pre id="command">{forShell(answer.command)}</pre>
          <p class="faint">As JSON, it prints:</p>
          <pre id="printed">{answer.printed}</pre>
        </details>
      )}
    </>
  );
}
