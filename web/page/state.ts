// Everything that the page knows. Events change it through `update`, and the page is drawn from it alone.

import type { StoredFile } from "./protocol";

/** A column's number and its header. */
export type Column = [number, string];
/** A value's line, the value as it was read, and the cells of its row. */
export type Row = [number | null, string, string[]];

export interface Table {
  columns: Column[];
  /** The places among the columns of those that the values are from. */
  amountColumns: number[];
  /** The most digits that a value is written with after its point. */
  decimals: number;
  rows: Row[];
}

/** Each is a column, as the command line names it. */
export const AMOUNT_CHOICES = ["column", "minus", "sign"] as const;
export const COLUMN_CHOICES = [...AMOUNT_CHOICES, "label", "group", "date", "reference", "memo"] as const;
export type ColumnChoice = (typeof COLUMN_CHOICES)[number];

/** Each is a flag's value, or the flag itself if it takes none. */
export type Setting =
  | "sheet" | "cells" | "asShown" | "skipHidden" | "style" | "layout" | "delimiter" | "encoding"
  | "skipLines" | "firstValue" | "totals" | "noComments" | "dateOrder";

/** What was chosen for one list. One that is missing or empty is left to the reader. */
export type Choices = Partial<Record<ColumnChoice | Setting, string>>;

/** What a list was read as. */
export interface Reading {
  /** Says which contents and settings were read. */
  key: string;
  /** Missing if the list could not be read. */
  table?: Table;
  columns: Column[];
  sheets: string[];
  messages: string[];
}

export interface List {
  /** What was typed or pasted, unless there is a `file`. */
  text: string;
  file?: StoredFile;
  /** Counts the changes to those two. */
  revision: number;
  /** A choice that does not fit the list stays here, but is not used. It is back once it fits again. */
  choices: Choices;
  reading?: Reading;
}

export const NO_QUESTION = {
  target: "",
  terms: "",
  secondTerms: "",
  tolerance: "",
  days: "",
  memory: "",
  closest: false,
  first: false,
  offsetting: false,
  likely: true,
  opposite: false,
};
export type Question = typeof NO_QUESTION;

export type Verb = "find" | "count" | "list" | "match";

export interface Command {
  words: string[];
  files: StoredFile[];
}

export interface Solution {
  positions: number[];
  sum: string;
  /** The sum less the target. */
  difference: string;
}

export interface Match {
  values: number[];
  targets: number[];
  difference: string;
  ambiguous: boolean;
  named?: boolean;
  /** These two are only for a likely match. */
  chance?: number;
  tied?: boolean;
}

export interface Matching {
  matches: Match[];
  unused_values: number[];
  unmatched_targets: number[];
  proven_best: boolean;
}

/** What a find knows of solutions other than its own. */
export type Others = "seeking" | "none" | "some" | "unknown";

export type Result =
  | { kind: "count"; digits: string }
  | { kind: "solutions"; solutions: Solution[]; isCut: boolean; others?: Others }
  | { kind: "matching"; matching: Matching }
  | { kind: "stopped" };

export interface Answer {
  verb: Verb;
  /** Says which question it is for. It is shown only while that is still the question. */
  key: string;
  command?: Command;
  isRunning: boolean;
  progress?: number;
  messages: string[];
  printed: string;
  result?: Result;
  /** The place of the solution whose rows are marked in the list. */
  picked: number;
}

/** One box on the staircase, and what the search finds in it. */
export interface Step {
  box: string;
  least: number;
  most: number;
  /** The two other numbers of each solution. */
  hits: [number, number][];
}

/** What `threesum explain --json` prints. A box is named "row,column". */
export interface Scene {
  pivots: number[];
  pivot: number;
  steps: Step[];
  box: string;
  matrix: string;
  details: string;
}

export interface Watch {
  numbers: string;
  sum: string;
  boxSize: string;
  /** Empty for the one that the picture picks. */
  pivot: string;
  /** 0 is the start, and the one past the last box is the result. */
  step: number;
  /** A box that was picked off the staircase. */
  stray: string;
  fitsWindow: boolean;
  drawn?: { key: string; command: Command; scene?: Scene; messages: string[] };
}

export interface State {
  view: "solve" | "watch";
  lists: [List, List];
  isSecondOpen: boolean;
  question: Question;
  answer?: Answer;
  watch: Watch;
}

export const state: State = {
  view: "solve",
  lists: [
    { text: "", revision: 0, choices: {} },
    { text: "", revision: 0, choices: {} },
  ],
  isSecondOpen: false,
  question: { ...NO_QUESTION },
  watch: { numbers: "", sum: "", boxSize: "4", pivot: "", step: 0, stray: "", fitsWindow: false },
};

const listeners: (() => void)[] = [];

export function afterEachUpdate(listener: () => void): void {
  listeners.push(listener);
}

export function update(change: () => void): void {
  change();
  listeners.forEach((listener) => listener());
}
