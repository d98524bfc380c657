// One list on the page: pasted or dropped, with the choices that reading it needs.

import { byId, showMessages, within } from "./dom";
import type { Outcome } from "./engine";
import type { StoredFile } from "./protocol";
import { type Column, type Table, TableView } from "./table";

/** Longer pasted text is kept as a file, since a text field that holds it makes the page slow. */
const LONGEST_TYPED = 100_000;

const COLUMN_CHOICES = ["column", "group", "date", "reference", "memo"] as const;

export type Choice = "sheet" | (typeof COLUMN_CHOICES)[number];

export class Source {
  readonly view: TableView;
  private readonly text: HTMLTextAreaElement;
  private dropped: StoredFile | undefined;

  constructor(
    private readonly root: HTMLElement,
    private readonly pastedName: string,
    private readonly changed: () => void,
  ) {
    root.append(byId("source", HTMLTemplateElement).content.cloneNode(true));
    this.view = new TableView(within(root, ".table", HTMLElement));
    this.text = within(root, "textarea", HTMLTextAreaElement);
    this.text.oninput = () => this.replace(undefined);
    this.text.onpaste = (event) => {
      const pasted = event.clipboardData?.getData("text") ?? "";
      if (pasted.length > LONGEST_TYPED) {
        event.preventDefault();
        this.replace({ name: pastedName, bytes: new TextEncoder().encode(pasted) });
      }
    };
    const picker = within(root, "input[type=file]", HTMLInputElement);
    picker.onchange = () => void this.take(picker.files?.[0]).then(() => (picker.value = ""));
    within(root, ".clear", HTMLButtonElement).onclick = () => this.type("");
    within(root, ".choices", HTMLElement).onchange = changed;
    root.ondragover = (event) => event.preventDefault();
    root.ondrop = (event) => void this.take(event.dataTransfer?.files[0]);
  }

  type(text: string): void {
    this.text.value = text;
    this.replace(undefined);
  }

  file(): StoredFile | undefined {
    const typed = this.text.value.trim() ? new TextEncoder().encode(this.text.value) : undefined;
    return this.dropped ?? (typed && { name: this.pastedName, bytes: typed });
  }

  /** What was chosen, as the command line names it; empty if nothing was. */
  chosen(choice: Choice): string {
    return this.select(choice).value;
  }

  /** Shows what reading it gave. */
  show(outcome: Outcome | undefined): void {
    const read = JSON.parse(outcome?.output || "{}") as Partial<Table> & { sheets?: string[] };
    this.view.show(outcome?.succeeded ? (read as Table) : undefined);
    showMessages(within(this.root, ".messages", HTMLElement), outcome?.messages ?? []);
    if (read.sheets) {
      this.offer("sheet", read.sheets.map((name, place) => [place + 1, name]));
    }
    if (read.columns && read.columns.length > 1) {
      for (const choice of COLUMN_CHOICES) {
        this.offer(choice, read.columns);
      }
    }
  }

  private select(choice: Choice): HTMLSelectElement {
    return within(this.root, `select[name=${choice}]`, HTMLSelectElement);
  }

  private offer(choice: Choice, columns: Column[]): void {
    const select = this.select(choice);
    const before = select.value;
    const option = ([number, name]: Column) => {
      const isUnique = columns.filter(([, other]) => other.toLowerCase() === name.toLowerCase()).length === 1;
      return new Option(name || `Column ${number}`, isUnique && /^\p{L}[^=]*$/u.test(name) ? name : String(number));
    };
    select.length = 1;
    select.append(...columns.map(option));
    select.value = before;
    select.selectedIndex = Math.max(0, select.selectedIndex);
    select.parentElement?.toggleAttribute("hidden", columns.length === 0);
  }

  private async take(file: File | undefined): Promise<void> {
    if (file) {
      // A name that starts with a dash would be taken for a flag.
      this.replace({ name: file.name.replace(/^-/, "./-"), bytes: new Uint8Array(await file.arrayBuffer()) });
    }
  }

  private replace(dropped: StoredFile | undefined): void {
    this.dropped = dropped;
    this.text.hidden = dropped !== undefined;
    this.text.value = dropped ? "" : this.text.value;
    within(this.root, ".name", HTMLElement).textContent = dropped?.name ?? "";
    for (const choice of ["sheet", ...COLUMN_CHOICES] as const) {
      this.offer(choice, []);
    }
    this.changed();
  }
}
