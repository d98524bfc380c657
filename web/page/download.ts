// Files that the user takes away.

import { headerOf } from "./lists";
import type { List, Solution } from "./state";

export function save(name: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: name.endsWith(".csv") ? "text/csv" : "text/plain" }));
  link.download = name;
  link.click();
}

/** A cell that a spreadsheet neither runs as a formula nor turns into another number. */
function cell(text: string, isOwn: boolean): string {
  const isCode = isOwn && /^(0\d+|\d{12,}|\d+e\d+)$/i.test(text);
  const isFormula = /^\s*[=+\-@]/.test(text) && !/^-[\d.,]+$/.test(text);
  const safe = isCode ? `="${text}"` : isFormula || /^-?\d+\/\d+$/.test(text) ? `'${text}` : text.replace(/;(?=\s*[=+\-@])/g, ";'");
  return /[",;\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** A line for each row of each solution, with the row's own columns. The byte-order mark tells Excel that it is UTF-8. */
export function solutionsAsCsv(solutions: Solution[], list: List): string {
  const { columns = [], rows = [] } = list.reading?.table ?? {};
  const line = (ours: string[], own: string[]) => [...ours.map((text) => cell(text, false)), ...own.map((text) => cell(text, true))].join(",");
  const lines = solutions.flatMap(({ positions, sum }, place) =>
    positions.map((position) => {
      const [inFile, amount, cells] = rows[position - 1] ?? [null, "", []];
      return line([String(place + 1), sum, String(inFile ?? position), amount], columns.map((_, column) => cells[column] ?? ""));
    }),
  );
  return `\ufeff${[line(["solution", "sum", "line", "amount"], columns.map(headerOf)), ...lines].join("\r\n")}\r\n`;
}
