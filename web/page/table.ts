// The user's table as it was read, a page at a time, with the chosen rows highlighted.

import { button, counted, make } from "./dom";

/** A column's number and its header. */
export type Column = [number, string];
/** A value's line, the value as it was read, and the cells of its row. */
export type Row = [number | null, string, string[]];

export interface Table {
  columns: Column[];
  amountColumns: number[];
  /** The most digits that a value is written with after its point. */
  decimals: number;
  rows: Row[];
}

const PAGE = 50;
/** More decimals than these are a float's noise, and not the column's style. */
const MOST_DECIMALS = 8;

export class TableView {
  table: Table | undefined;
  private chosen = new Set<number>();
  private showsOnlyChosen = false;
  private page = 0;

  constructor(private readonly root: HTMLElement) {}

  show(table: Table | undefined): void {
    this.table = table;
    this.highlight([]);
  }

  /** Positions count from 1. In a long table the chosen rows would be lost, so they are shown alone. */
  highlight(positions: number[]): void {
    this.chosen = new Set(positions);
    this.showsOnlyChosen = positions.some((position) => position > PAGE);
    this.page = 0;
    this.draw();
    const frame = this.root.querySelector(".frame");
    const first = this.root.querySelector<HTMLElement>("tr.chosen");
    frame?.scrollTo({ top: first ? first.offsetTop - 2 * first.offsetHeight : 0 });
  }

  /** A row in a few words: its first text beside the amount, or else its line. */
  name(position: number): string {
    const [line, , cells] = this.table?.rows[position - 1] ?? [null, "", []];
    const label = cells.find((cell, place) => cell && !this.table?.amountColumns.includes(place));
    return label ?? (line === null ? `position ${position}` : `line ${line}`);
  }

  value(position: number): string {
    return this.inStyle(this.table?.rows[position - 1]?.[1] ?? "");
  }

  /** An exact number with as many decimals as the column has: 310.40, not 310.4. */
  inStyle(number: string): string {
    const decimals = this.table?.decimals ?? 0;
    const [, whole, fraction = ""] = /^(-?\d+)(?:\.(\d+))?$/.exec(number) ?? [];
    return whole && decimals > 0 && decimals <= MOST_DECIMALS ? `${whole}.${fraction.padEnd(decimals, "0")}` : number;
  }

  private draw(): void {
    if (!this.table) {
      this.root.replaceChildren();
      return;
    }
    const { columns, amountColumns, rows } = this.table;
    const shown = this.showsOnlyChosen ? [...this.chosen].sort((one, other) => one - other) : undefined;
    const total = shown?.length ?? rows.length;
    const first = this.page * PAGE;
    const end = Math.min(total, first + PAGE);
    const align = (place: number) => (amountColumns.includes(place) ? "number" : "");
    const headers = columns.map(([number, name], place) => make("th", align(place), name || `Column ${number}`));
    const body = make("tbody", "");
    for (let place = first; place < end; place++) {
      const position = shown?.[place] ?? place + 1;
      const [line, , cells] = rows[position - 1] ?? [null, "", []];
      const isChosen = this.chosen.has(position);
      const filled = columns.map((_, column) => make("td", align(column), cells[column] ?? ""));
      const start = make("td", "line", `${isChosen ? "✓ " : ""}${line ?? position}`);
      body.append(make("tr", isChosen ? "chosen" : "", start, make("td", "number read", this.value(position)), ...filled));
    }
    const head = make("thead", "", make("tr", "", make("th", "line", "Line"), make("th", "number read", "Read as"), ...headers));
    const frame = make("div", "frame", make("table", "", head, body));
    frame.tabIndex = 0;
    const range = total > PAGE ? `${first + 1}–${end} of ` : "";
    this.root.replaceChildren(frame, make("div", "pager", make("span", "", range + counted(total, "row")), ...this.buttons(total)));
  }

  private buttons(total: number): HTMLButtonElement[] {
    const control = (text: string, change: () => void) => {
      const act = () => {
        const place = buttons.indexOf(element);
        change();
        this.draw();
        this.root.querySelectorAll("button")[place]?.focus();
      };
      const element = button("small", act, text);
      return element;
    };
    const pages = Math.ceil(total / PAGE);
    const buttons: HTMLButtonElement[] = [];
    if (this.chosen.size > 0) {
      const toggle = () => ([this.showsOnlyChosen, this.page] = [!this.showsOnlyChosen, 0]);
      buttons.push(control(this.showsOnlyChosen ? "Show all rows" : "Show only chosen rows", toggle));
    }
    if (pages > 1) {
      buttons.push(control("Previous", () => (this.page = (this.page + pages - 1) % pages)));
      buttons.push(control("Next", () => (this.page = (this.page + 1) % pages)));
    }
    return buttons;
  }
}
