// The whole page, drawn from the state.

import { loadOneList, loadTwoLists } from "../actions";
import { currentAnswer } from "../asking";
import { isFilled, listsInUse } from "../lists";
import { isRead } from "../reading";
import { type State, state, update } from "../state";
import { AnswerView } from "./answer";
import { ListView } from "./list";
import { QuestionForm } from "./question";
import { WatchView } from "./watch";

function Solve() {
  const [first, second] = state.lists;
  const answer = currentAnswer();
  const marked = answer?.result?.kind === "solutions" ? answer.result.solutions[answer.picked]?.positions : undefined;
  const toggle = (isOpen: boolean) => isOpen !== state.isSecondOpen && update(() => (state.isSecondOpen = isOpen));
  return (
    <main id="solve" class={listsInUse().length > 1 ? "two-lists" : undefined} aria-busy={!state.lists.every(isRead)}>
      <div id="lists">
        <div class="card parts" id="list-0">
          <div class="title">
            <label for="values">Values</label>
            <button type="button" class="small" onClick={loadOneList}>Load an example</button>
          </div>
          <ListView list={first} id="values" hint="Paste cells from a spreadsheet, or drop a file here" marked={marked} />
        </div>
        <details class="card" id="list-1" open={state.isSecondOpen} onToggle={(event) => toggle(event.currentTarget.open)}>
          <summary>{isFilled(second) ? "Matched with a second list" : "Match with a second list"}</summary>
          <div class="title">
            <label for="second" class="faint">Second list, such as payments. No row is used twice.</label>
            <button type="button" class="small" onClick={loadTwoLists}>Try two lists</button>
          </div>
          <ListView list={second} id="second" hint="Paste or drop" />
        </details>
      </div>
      <div id="asking">
        <QuestionForm />
        <AnswerView />
      </div>
    </main>
  );
}

export function Page() {
  const tab = (view: State["view"], name: string) => (
    <button type="button" aria-pressed={state.view === view} onClick={() => update(() => (state.view = view))}>{name}</button>
  );
  return (
    <>
      <header>
        <div>
          <h1>threesum <small>{VERSION}</small></h1>
          <p>Which amounts add up? Worked out exactly, in this page. Nothing is uploaded.</p>
        </div>
        <nav aria-label="Views">{tab("solve", "Solve")}{tab("watch", "Watch")}</nav>
      </header>
      {state.view === "solve" ? <Solve /> : <WatchView />}
    </>
  );
}
