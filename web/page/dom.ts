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

export function showMessages(list: HTMLElement, lines: string[]): void {
  const item = (line: string) => {
    const [, kind = "note", text = line] = /^(note|warning|error): (.*)$/s.exec(line) ?? [];
    return make("li", kind, text);
  };
  list.replaceChildren(...lines.map(item));
}
