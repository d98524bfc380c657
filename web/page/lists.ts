// What follows from one list's state: its file, the choices that fit it, and its rows in words.

import type { StoredFile } from "./protocol";
import { type Choices, COLUMN_CHOICES, type Column, type List, type Table, state } from "./state";

const PASTED_NAMES = ["first-list.txt", "second-list.txt"];
/** More decimals than these are a float's noise, and not the column's style. */
const MOST_DECIMALS = 8;
/** So many rows tell which column names them best. */
const SAMPLED_ROWS = 500;

export function isFilled(list: List): boolean {
  return list.file !== undefined || /\S/.test(list.text);
}

/** The lists that the question is about. */
export function listsInUse(): List[] {
  return isFilled(state.lists[1]) ? state.lists : [state.lists[0]];
}

export function isMatch(): boolean {
  return listsInUse().length > 1 || state.question.offsetting;
}

export function fileName(list: List): string {
  const [first, second] = state.lists.map(({ file }, place) => file?.name || PASTED_NAMES[place] || "");
  return (list === state.lists[0] ? first : first === second ? `second-${second}` : second) ?? "";
}

export function fileOf(list: List): StoredFile {
  return { name: fileName(list), bytes: list.file?.bytes ?? new TextEncoder().encode(list.text) };
}

/** Whether it starts as a zip archive or an old workbook does. */
export function mayHaveSheets({ file }: List): boolean {
  return ["80,75", "208,207"].includes(String(file?.bytes.slice(0, 2)));
}

/** How the command line names a column or a sheet: by its name if that is one plain word of its own, or else by number. */
export function nameOf([number, name]: Column, all: Column[]): string {
  const isUnique = all.filter(([, other]) => other.toLowerCase() === name.toLowerCase()).length === 1;
  return isUnique && /^\p{L}[^=\s]*$/u.test(name) ? name : String(number);
}

/** The list's choices, without those that name none of these `columns` or do not suit its kind of file. */
export function fitting(list: List, columns: Column[] = list.reading?.columns ?? []): Choices {
  const choices = { ...list.choices };
  const names = columns.length > 1 ? columns.map((column) => nameOf(column, columns)) : [];
  for (const choice of COLUMN_CHOICES) {
    choices[choice] = names.find((name) => name.toLowerCase() === choices[choice]?.toLowerCase());
  }
  // Cells that are pasted from a spreadsheet come with tabs, and are a table even without a header.
  const isPastedTable = !list.file?.name && /^[^\n]*\S\t/.test(list.text || new TextDecoder().decode(list.file?.bytes.slice(0, 1000)));
  choices.layout ||= isPastedTable ? "table" : "";
  const isList = choices.layout === "list" || choices.layout === "lines";
  return isList && !mayHaveSheets(list) ? { ...choices, ...Object.fromEntries(COLUMN_CHOICES.map((choice) => [choice, ""])) } : choices;
}

const namingPlaces = new WeakMap<Table, number | undefined>();

/** The place of the column whose texts tell the rows apart best. Dates and amounts do not name a row. */
function bestNamingPlace(table: Table): number | undefined {
  if (!namingPlaces.has(table)) {
    const isName = (cell = "") => cell !== "" && !/^\d{1,4}([-/.])\d{1,2}\1\d{1,4}|^\d{1,2}[ -]\p{L}{3,}\.?[ -]\d{2}|^\W*\d[\d,. ]*[.,]\d\d\W*$/u.test(cell);
    const names = (place: number) => new Set(table.rows.slice(0, SAMPLED_ROWS).map((row) => row[2][place]).filter(isName)).size;
    const scores = table.columns.map((_, place) => (table.amountColumns.includes(place) ? 0 : names(place)));
    const best = Math.max(0, ...scores);
    namingPlaces.set(table, best > 0 ? scores.indexOf(best) : undefined);
  }
  return namingPlaces.get(table);
}

/** The place of the column that names the list's rows, if any does. */
export function namingPlace(list: List): number | undefined {
  const table = list.reading?.table;
  const { label } = fitting(list);
  return table && (label ? table.columns.findIndex((column) => nameOf(column, table.columns) === label) : bestNamingPlace(table));
}

/** Gives the name of the row at a position, which counts from 1. */
export function rowNamer(list: List): (position: number) => string {
  const place = namingPlace(list) ?? -1;
  return (position) => {
    const [line, , cells] = list.reading?.table?.rows[position - 1] ?? [null, "", []];
    return cells[place] || (line === null ? `position ${position}` : `line ${line}`);
  };
}

/** An exact number with as many decimals as the table's amounts have: 310.40, not 310.4. */
export function inStyle(table: Table | undefined, number: string): string {
  const decimals = table?.decimals ?? 0;
  const [, whole, fraction = ""] = /^(-?\d+)(?:\.(\d+))?$/.exec(number) ?? [];
  return whole && decimals > 0 && decimals <= MOST_DECIMALS ? `${whole}.${fraction.padEnd(decimals, "0")}` : number;
}

export function amountAt(table: Table | undefined, position: number): string {
  return inStyle(table, table?.rows[position - 1]?.[1] ?? "");
}

export function headerOf([number, name]: Column): string {
  return name || `Column ${number}`;
}
