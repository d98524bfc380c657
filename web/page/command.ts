// The command line that the state stands for. The page runs that very command.

import { fileName, fileOf, fitting, listsInUse, nameOf, namingPlace } from "./lists";
import { type Choices, type ColumnChoice, type Command, type List, type Verb, state } from "./state";

/** The most solutions that are listed on the page. A download has all. */
export const LISTED = 10_000;

/** What keeps a question from being asked, in the page's own words. */
export class Unaskable extends Error {}

function flag(name: string, value = ""): string[] {
  return value.trim() ? [name, value.trim()] : [];
}

function when(isOn: boolean, ...words: string[]): string[] {
  return isOn ? words : [];
}

/** The flags for reading a list with these `choices`. No word has a blank in it. */
export function readingFlags(choices: Choices): string[] {
  const cells = choices.cells?.replace(/\s/g, "") ?? "";
  if (!/^(\$?[a-z]{1,3}\$?[1-9]\d*:\$?[a-z]{1,3}\$?[1-9]\d*)?$/i.test(cells)) {
    throw new Unaskable("⟦Cells⟧ takes two corners, such as A3:D20");
  }
  if (!/^\s*\d{0,9}\s*$/.test(choices.skipLines ?? "")) {
    throw new Unaskable("⟦SkipLines⟧ takes a whole number");
  }
  return [
    ...flag("--sheet", choices.sheet),
    ...flag("--cells", cells),
    ...flag("--column", choices.column),
    ...(choices.minus ? flag("--minus-column", choices.minus) : flag("--sign-column", choices.sign)),
    ...flag("--layout", choices.layout),
    ...flag("--delimiter", choices.delimiter),
    ...flag("--encoding", choices.encoding),
    ...flag("--skip-lines", choices.skipLines),
    ...[choices.style, choices.firstValue, choices.totals, choices.asShown, choices.skipHidden, choices.noComments].flatMap((word) => word || []),
  ];
}

/** A number of rows as people write it, in the command line's spelling. */
function terms(typed: string, control: string): string {
  const text = typed.trim().toLowerCase().replace(/\s*(rows?|terms?)$/, "");
  const range = text.replace(/^(up to|at most)\s*/, "..").replace(/\s*(\+|or more)$/, "..").replace(/(?<=\d)\s*(-|–|to)\s*|\s*\.\.+\s*/, "..");
  const [, fewest = "1", most] = /^([1-9]\d{0,8})?(?:\.\.([1-9]\d{0,8})?)?$/.exec(range) ?? [];
  if (["", "any", "all"].includes(text)) {
    return text && "any";
  }
  if (!/^([1-9]\d{0,8})?(\.\.([1-9]\d{0,8})?)?$/.test(range) || Number(fewest) > Number(most ?? Infinity)) {
    throw new Unaskable(`${control} takes a number of rows from 1, such as 3, 2-4, up to 5 or any`);
  }
  return range;
}

function days(typed: string): string {
  const [, least, most] = /^(?:±\s*)?(-?\d{1,6})(?:\s*(?:\.\.|-|–|to)\s*(-?\d{1,6}))?\s*(?:days?|d)?$/i.exec(typed.trim()) ?? [];
  if (!least || Number(most ?? least) < (most ? Number(least) : 0)) {
    throw new Unaskable("⟦Days⟧ takes a number, such as 3 for either way, or a range, such as 0-30 for that long before");
  }
  return most ? `${least}..${most}` : least;
}

/** The flag for a column that each of the lists must have, if any has. */
function paired(name: string, all: Choices[], choice: ColumnChoice, control: string): string[] {
  const columns = all.map((choices) => choices[choice] ?? "");
  const lacking = columns.indexOf("");
  if (lacking >= 0 && columns.some(Boolean)) {
    throw new Unaskable(`choose ${control} in the ${lacking === 0 ? "first" : "second"} list too, or in neither`);
  }
  return flag(name, [...new Set(columns)].join("="));
}

function labelFlag(list: List): string[] {
  const columns = list.reading?.columns ?? [];
  const column = columns[namingPlace(list) ?? -1];
  return flag("--label", column && nameOf(column, columns));
}

function matchingFlags(lists: List[], hasLabels: boolean): string[] {
  const { question } = state;
  const all = lists.map((list) => fitting(list));
  const dates = paired("--date", all, "date", "⟦Dates⟧");
  if (dates.length > 0 !== (question.days.trim() !== "")) {
    throw new Unaskable(dates.length > 0 ? "say in ⟦Days⟧ how far apart the dates may be" : "⟦Days⟧ needs the dates: choose ⟦Dates⟧, or leave it empty");
  }
  const [reference, memo] = [all[0]?.reference, all.at(-1)?.memo];
  if (!reference !== !memo) {
    throw new Unaskable("⟦References⟧ and ⟦Memo⟧ go together: choose both, or neither");
  }
  const reading = (list: List) => {
    const choices = fitting(list);
    return [...readingFlags(choices), ...(dates.length > 0 && choices.dateOrder ? [choices.dateOrder] : []), ...(hasLabels ? labelFlag(list) : [])];
  };
  const [first = [], second] = lists.map(reading);
  return [
    ...when(question.likely, "--likely"),
    ...flag("-k", terms(question.terms, "⟦Terms⟧")),
    ...flag("--tolerance", question.tolerance),
    ...paired("--group-by", all, "group", "⟦Groups⟧"),
    ...(dates.length > 0 ? [...dates, "--days", days(question.days)] : []),
    ...flag("--reference", reference && `${reference}=${memo}`),
    ...first,
    ...(second ? [...flag("--target-terms", terms(question.secondTerms, "⟦SecondTerms⟧")), ...when(question.opposite, "--opposite"), "--read-targets", second.join(" ")] : []),
  ];
}

function solvingFlags(verb: Verb): string[] {
  const { question, lists } = state;
  return [
    ...["-k", terms(question.terms, "⟦Terms⟧") || "any"],
    ...flag("--target", question.target),
    ...(question.closest ? ["--closest"] : flag("--tolerance", question.tolerance)),
    ...when(verb === "find" && question.first, "--first"),
    ...flag("--memory-limit", question.memory),
    ...readingFlags(fitting(lists[0])),
  ];
}

interface Variant {
  /** For `list`. */
  limit?: number;
  /** For `match`: whether its rows get their names, as in a download. */
  hasLabels?: boolean;
}

/** Throws `Unaskable`. */
export function wordsFor(verb: Verb, { limit = LISTED + 1, hasLabels = false }: Variant = {}): string[] {
  const lists = listsInUse();
  const flags = verb === "match" ? matchingFlags(lists, hasLabels) : solvingFlags(verb);
  return [verb, ...flags, ...when(verb === "list" && limit < Infinity, "--limit", String(limit)), ...lists.map(fileName)];
}

export function commandFor(verb: Verb, variant?: Variant): Command {
  return { words: wordsFor(verb, variant), files: listsInUse().map(fileOf) };
}

export function forShell({ words }: Command): string {
  const quoted = (word: string) => (/^[\w.,:=%/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return ["threesum", ...words.map(quoted)].join(" ");
}
