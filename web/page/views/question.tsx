// The form for the question.

import { ask } from "../asking";
import { isMatch, listsInUse } from "../lists";
import { type Question, state, update } from "../state";
import { Field, Select, Switch } from "./controls";

function bound<K extends keyof Question>(name: K, label: string) {
  return { name, label, value: state.question[name], onChange: (value: Question[K]) => update(() => (state.question[name] = value)) };
}

export function QuestionForm() {
  const { question } = state;
  const [isMatching, hasTwo] = [isMatch(), listsInUse().length > 1];
  const submit = (event: Event) => {
    event.preventDefault();
    ask();
  };
  return (
    <form class="card fields" id="question" autocomplete="off" onSubmit={submit}>
      {!isMatching && <Field {...bound("target", "Target")} hint="0" />}
      <Field {...bound("terms", "Terms")} hint={isMatching && !question.likely ? "up to 5" : "any"} />
      {hasTwo && <Field {...bound("secondTerms", "Terms of the second")} hint="1" />}
      <Field {...bound("tolerance", "Tolerance")} hint="0, 0.02 or 1%" disabled={!isMatching && question.closest} />
      {isMatching && <Field {...bound("days", "Days apart")} hint="3, or 0-30" />}
      {!isMatching && <Select {...bound("memory", "Memory")} options={[["256MiB", "256 MB"], ["", "1 GB"], ["2GiB", "2 GB"], ["3GiB", "3 GB"]]} />}
      <p class="faint wide">
        Terms is how many rows may be added: 3, 2-4, up to 5 or any.
        {isMatching && ` Days apart is 3 for three days either way, or 0-30 if the ${hasTwo ? "first list's" : "positive"} rows are up to 30 days earlier.`}
      </p>
      <div class="switches">
        {!isMatching && <Switch {...bound("closest", "Closest sum")} />}
        {!isMatching && <Switch {...bound("first", "Any solution will do, not the shortest")} />}
        {!hasTwo && <Switch {...bound("offsetting", "Match rows that cancel out")} />}
        {isMatching && <Switch {...bound("likely", "Only likely matches")} />}
        {hasTwo && <Switch {...bound("opposite", "Opposite signs")} />}
      </div>
      <div class="buttons wide">
        <button class="main">{isMatching ? "Match" : "Find"}</button>
        {!isMatching && <button type="button" id="count" onClick={() => ask("count")}>Count</button>}
        {!isMatching && <button type="button" onClick={() => ask("list")}>List</button>}
      </div>
    </form>
  );
}
