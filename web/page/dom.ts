// Finding and making elements. Text only ever enters the page as text.

export function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  return within(document, `#${id}`, kind);
}

export function within<T extends HTMLElement>(parent: ParentNode, selector: string, kind: new () => T): T {
  const found = parent.querySelector(selector);
  if (!(found instanceof kind)) {
    throw new Error(`the page lacks ${selector}`);
  }
  return found;
}

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

export function button(className: string, action: () => void, ...children: (Node | string)[]): HTMLButtonElement {
  const element = make("button", className, ...children);
  element.type = "button";
  element.onclick = action;
  return element;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/** The command line's flags that messages name, and the controls that stand for them here. */
const CONTROLS: [RegExp, string][] = [
  [/--decimal-point/g, "the number style 1,234.5"],
  [/--decimal-comma/g, "the number style 1.234,5"],
  [/--layout list/g, "the layout “Every number”"],
  [/--layout lines/g, "the layout “One to a line”"],
  [/--column\b/g, "“Column”"],
  [/--sheet\b/g, "“Sheet”"],
  [/--cells\b/g, "“Cells”"],
  [/--as-shown/g, "“As displayed”"],
  [/--skip-hidden/g, "“Skip hidden rows”"],
  [/--skip-totals/g, "“Skip totals”"],
  [/--first\b/g, "“Any solution will do”"],
  [/--day-first/g, "“Day first”"],
  [/--month-first/g, "“Month first”"],
  [/--tolerance\b/g, "“Tolerance”"],
  [/--closest\b/g, "“Closest sum”"],
  [/--likely\b/g, "“Only likely matches”"],
  [/--opposite\b/g, "“Opposite signs”"],
  [/--group-by\b/g, "“Group by”"],
  [/--date\b/g, "“Date”"],
  [/--reference\b/g, "“Reference”"],
  [/--target\b/g, "“Target”"],
  [/\bpass (?=the|“)/g, "choose "],
];

export function showMessages(list: HTMLElement, lines: string[]): void {
  const item = (line: string) => {
    const [, kind = "note", text = line] = /^(note|warning|error): (.*)$/s.exec(line) ?? [];
    return make("li", kind, CONTROLS.reduce((plain, [flag, control]) => plain.replace(flag, control), text));
  };
  list.replaceChildren(...lines.map(item));
}
