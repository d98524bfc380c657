// The solver's messages in the page's own words. A setting comes marked as ⟦Name⟧, and becomes a link to its control.

import { fileName, listsInUse } from "../lists";
import { type List, state } from "../state";

/** For each mark, the name of its control and the words for it. The first ones are the library's `Remedy`. */
const CONTROLS: Record<string, [string, string]> = {
  Column: ["column", "“Column”"],
  MinusColumn: ["minus", "“Less column”"],
  SignColumn: ["sign", "“Signs from”"],
  Sheet: ["sheet", "“Sheet”"],
  Cells: ["cells", "“Cells”"],
  AsShown: ["asShown", "“As displayed”"],
  SkipHidden: ["skipHidden", "“Skip hidden rows”"],
  SkipLines: ["skipLines", "“Skip lines”"],
  SkipCount: ["firstValue", "“A count of the others”"],
  KeepCount: ["firstValue", "“A value like any other”"],
  NoComments: ["noComments", "“# starts no comment”"],
  Delimiter: ["delimiter", "“Separator”"],
  Encoding: ["encoding", "“Encoding”"],
  Layout: ["layout", "“Layout”"],
  ListLayout: ["layout", "the layout “Every number”"],
  LinesLayout: ["layout", "the layout “One to a line”"],
  SkipTotals: ["totals", "“Skip totals”"],
  KeepTotals: ["totals", "“Keep totals”"],
  DecimalPoint: ["style", "the number style “1,234.5”"],
  DecimalComma: ["style", "the number style “1.234,5”"],
  DayFirst: ["dateOrder", "“Day first”"],
  MonthFirst: ["dateOrder", "“Month first”"],
  YearFirst: ["dateOrder", "“Year first”"],
  Target: ["target", "“Target”"],
  Tolerance: ["tolerance", "“Tolerance”"],
  Closest: ["closest", "“Closest sum”"],
  First: ["first", "“Any solution will do”"],
  MemoryLimit: ["memory", "“Memory”"],
  Likely: ["likely", "“Only likely matches”"],
  Opposite: ["opposite", "“Opposite signs”"],
  Groups: ["group", "“Group by”"],
  Dates: ["date", "“Date”"],
  References: ["reference", "“Reference”"],
  Memo: ["memo", "“Memo”"],
  Terms: ["terms", "“Terms”"],
  SecondTerms: ["secondTerms", "“Terms of the second”"],
  Days: ["days", "“Days apart”"],
};

const LIST_NAMES = ["the first list", "the second list"];

/** Opens and focuses a control: that of the list at this `place`, if it has one. */
function goTo(name: string, place: number): void {
  const selector = `[name=${name}]`;
  const control = document.querySelector<HTMLElement>(`#list-${place} ${selector}`) ?? document.querySelector<HTMLElement>(selector);
  control?.closest("details")?.toggleAttribute("open", true);
  control?.focus();
}

/** A text with its marks as links. */
export function Marked({ text, place = 0 }: { text: string; place?: number }) {
  const part = (piece: string, index: number) => {
    const [name, words] = (index % 2 === 1 && CONTROLS[piece]) || [];
    return name ? <button type="button" class="link" onClick={() => goTo(name, place)}>{words}</button> : piece;
  };
  return <>{text.split(/⟦(\w+)⟧/).map(part)}</>;
}

/** Shows the notes, warnings and errors among these `lines`. Those below the `list` that they are about do not name it. */
export function Messages({ lines, list }: { lines: string[]; list?: List }) {
  const item = (line: string) => {
    const [, kind, whole = ""] = /^(note|warning|error): (.*)$/s.exec(line) ?? [];
    const place = state.lists.findIndex((one) => one === list || whole.startsWith(`${fileName(one)}: `));
    const needsName = !list && listsInUse().length > 1;
    let text = needsName ? whole : whole.replace(`${fileName(state.lists[place] ?? state.lists[0])}: `, "");
    state.lists.forEach((one, at) => (text = one.file?.name ? text : text.replaceAll(fileName(one), LIST_NAMES[at] ?? "")));
    // The library quotes a file's words between backticks.
    text = text.replace(/`([^`]*)`/g, "“$1”").replace(/^\p{Ll}(?!\S*\.\w+:)/u, (letter) => letter.toUpperCase());
    return kind && <li class={kind}><Marked text={text} place={Math.max(0, place)} /></li>;
  };
  return <ul class="messages" aria-live="polite">{lines.map(item)}</ul>;
}
