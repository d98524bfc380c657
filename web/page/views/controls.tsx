// Controls that show a value and report a change. None keeps a value of its own.

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

interface Control<T> {
  label: string;
  /** For a message that points at it. */
  name?: string;
  value: T;
  onChange: (value: T) => void;
  disabled?: boolean;
}

export function Field({ label, name, value, onChange, disabled, hint, wide }: Control<string> & { hint?: string; wide?: boolean }) {
  return (
    <label class={wide ? "wide" : undefined}>
      <span>{label}</span>
      <input name={name} value={value} placeholder={hint} disabled={disabled} spellcheck={false} onInput={(event) => onChange(event.currentTarget.value)} />
    </label>
  );
}

/** A value, and the words for it. */
export type Option = readonly [string, string];

export function Select({ label, name, value, onChange, disabled, options }: Control<string> & { options: readonly Option[] }) {
  return (
    <label>
      <span>{label}</span>
      <select name={name} aria-label={label} value={value} disabled={disabled} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([option, words]) => (
          <option key={option} value={option}>{words}</option>
        ))}
      </select>
    </label>
  );
}

export function Switch({ label, name, value, onChange }: Control<boolean>) {
  return (
    <label>
      <input type="checkbox" name={name} checked={value} onChange={(event) => onChange(event.currentTarget.checked)} /> <span>{label}</span>
    </label>
  );
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

interface PagedProps<T> {
  items: T[];
  /** One item, and several, in words. */
  words: [string, string];
  /** Draws some items, the first of which has this place. */
  draw: (some: T[], first: number) => ComponentChildren;
  children?: ComponentChildren;
}

const PAGE = 50;

/** Shows items a page at a time. Other items start at their first page again. */
export function Paged<T>({ items, words, draw, children }: PagedProps<T>) {
  const [turned, setTurned] = useState({ length: items.length, page: 0 });
  const page = turned.length === items.length ? turned.page : 0;
  const pages = Math.ceil(items.length / PAGE);
  const turn = (by: number) => setTurned({ length: items.length, page: (page + pages + by) % pages });
  const first = page * PAGE;
  const some = items.slice(first, first + PAGE);
  return (
    <div>
      <div class="frame" tabIndex={0} key={page}>{draw(some, first)}</div>
      <div class="pager">
        <span>{pages > 1 && `${first + 1}–${first + some.length} of `}{counted(items.length, ...words)}</span>
        {children}
        {pages > 1 && <button type="button" class="small" onClick={() => turn(-1)}>Previous</button>}
        {pages > 1 && <button type="button" class="small" onClick={() => turn(1)}>Next</button>}
      </div>
    </div>
  );
}
