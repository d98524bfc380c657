// The changes to the lists that take more than setting one field.

import invoices from "../../examples/invoices.csv";
import ledger from "../../examples/ledger.csv";
import payments from "../../examples/payments.csv";
import { ask } from "./asking";
import { nameOf } from "./lists";
import type { StoredFile } from "./protocol";
import { COLUMN_CHOICES, type Choices, type List, NO_QUESTION, type Question, state, update } from "./state";

/** The choices that name a column by its header, which another file may have too. */
function namedColumns(choices: Choices): Choices {
  return Object.fromEntries(COLUMN_CHOICES.filter((choice) => /^\D/.test(choices[choice] ?? "")).map((choice) => [choice, choices[choice]]));
}

export function type(list: List, text: string): void {
  update(() => Object.assign(list, { text, file: undefined, revision: list.revision + 1 }));
}

/** Puts other contents in a list's place. What was chosen for the old ones goes, but for columns by their headers. */
export function replace(list: List, file: StoredFile | undefined, text = ""): void {
  update(() => Object.assign(list, { text, file, revision: list.revision + 1, choices: namedColumns(list.choices), reading: undefined }));
}

export async function take(list: List, file: File | undefined): Promise<void> {
  if (file) {
    // A name that starts with a dash would be taken for a flag.
    replace(list, { name: file.name.replace(/^-/, "./-"), bytes: new Uint8Array(await file.arrayBuffer()) });
  }
}

export function choose(list: List, choice: keyof Choices, value: string): void {
  update(() => {
    list.choices = { ...(choice === "sheet" ? namedColumns(list.choices) : list.choices), [choice]: value };
    // A group or a date needs a column in each list, and that often has the same header.
    const other = state.lists[list === state.lists[0] ? 1 : 0];
    const columns = other.reading?.columns ?? [];
    const twin = columns.map((column) => nameOf(column, columns)).find((name) => /^\D/.test(name) && name.toLowerCase() === value.toLowerCase());
    if ((choice === "group" || choice === "date") && twin) {
      other.choices[choice] ||= twin;
    }
  });
}

function load(texts: [string, string], choices: Choices, question: Partial<Question>): void {
  update(() => {
    state.lists.forEach((list, place) => Object.assign(list, { text: texts[place], file: undefined, revision: list.revision + 1, choices: { ...choices } }));
    Object.assign(state, { question: { ...NO_QUESTION, ...question }, isSecondOpen: texts[1] !== "" });
  });
  ask();
}

export function loadOneList(): void {
  load([ledger, ""], {}, { target: "1,665.64" });
}

export function loadTwoLists(): void {
  load([invoices, payments], { group: "customer" }, { tolerance: "0.05" });
}
