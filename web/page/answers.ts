// What a command has printed, for a person.

import { LISTED } from "./command";
import { button, counted, make } from "./dom";
import type { TableView } from "./table";

export interface Solution {
  values: string[];
  positions: number[];
}

interface Match {
  values: number[];
  targets: number[];
  difference: string;
  ambiguous: boolean;
  /** Only for a likely match. */
  chance?: number;
  tied?: boolean;
}

export interface Matching {
  matches: Match[];
  unused_values: number[];
  unmatched_targets: number[];
  proven_best: boolean;
}

/** Beyond these, the table or the download has the rest. */
const SHOWN_TERMS = 30;
const SHOWN_MATCHES = 200;

/** Rows with their names, joined by `sign`. */
function terms(view: TableView, positions: number[], sign = " + "): (Node | string)[] {
  const term = (position: number) => make("span", "term", view.value(position), make("small", "", view.name(position)));
  const shown = positions.slice(0, SHOWN_TERMS).flatMap((position) => [sign, term(position)]);
  const more = positions.length - SHOWN_TERMS;
  return [...shown.slice(1), more > 0 ? `${sign}${more.toLocaleString("en")} more` : ""];
}

/** A list in which one item at a time is picked, at first the first. */
function pickable(items: { content: (Node | string)[]; pick: () => void }[]): HTMLElement {
  const buttons = items.map(({ content, pick }) => {
    const act = () => {
      buttons.forEach((other) => other.setAttribute("aria-pressed", String(other === element)));
      pick();
    };
    const element = button("sum", act, ...content);
    return element;
  });
  buttons[0]?.click();
  return make("ol", "sums", ...buttons.map((element) => make("li", "", element)));
}

export function headline(text: string): HTMLElement {
  return make("p", "headline", text);
}

export function count(digits: string): HTMLElement[] {
  return [headline(`${BigInt(digits).toLocaleString("en")} ${digits === "1" ? "solution" : "solutions"}`)];
}

export function solutions(found: Solution[], sums: string[], isList: boolean, view: TableView): HTMLElement[] {
  const [first] = found;
  if (!first) {
    return [headline("No rows add up to that.")];
  }
  const listed = `${found.length === LISTED ? "The first " : ""}${counted(found.length, "solution")}`;
  const rows = first.positions.length;
  const sum = (place: number) => view.inStyle(sums[place] ?? "");
  const item = ({ positions }: Solution, place: number) => ({
    content: [...terms(view, positions), " = ", make("strong", "", sum(place))],
    pick: () => view.highlight(positions),
  });
  return [headline(isList ? listed : `${counted(rows, "row")} ${rows === 1 ? "makes" : "add up to"} ${sum(0)}`), pickable(found.map(item))];
}

export function others(isExact: boolean): HTMLElement {
  return make("p", "others", `Other rows ${isExact ? "make the same sum" : "are within the tolerance"} too. “List” shows them.`);
}

/** As odds, which most people read more easily than a small fraction. */
function odds(chance: number): string {
  return `chance 1 in ${(1 / Math.min(chance, 1)).toLocaleString("en", { maximumSignificantDigits: 2 })}`;
}

/** Without `targets`, the matches are rows that add up to zero. */
export function matches(matching: Matching, values: TableView, targets: TableView | undefined, isOpposite: boolean): HTMLElement[] {
  const isAmbiguous = (match: Match) => match.chance === undefined && match.ambiguous;
  const item = (match: Match) => ({
    content: [
      ...(targets ? [...terms(targets, match.targets), isOpposite ? " offsets " : " = "] : ["0 = "]),
      ...terms(values, match.values),
      match.difference === "0" ? "" : make("span", "tag", `differs by ${values.inStyle(match.difference)}`),
      isAmbiguous(match) ? make("span", "tag", "ambiguous") : "",
      match.tied ? make("span", "tag", "tied") : "",
      match.chance === undefined ? "" : make("span", "tag chance", odds(match.chance)),
    ],
    pick: () => {
      values.highlight(match.values);
      targets?.highlight(match.targets);
    },
  });
  const leftOver = (words: string, view: TableView, positions: number[]) =>
    positions.length > 0 ? [make("p", "", `${words}: `, ...terms(view, positions, " · "))] : [];
  const all = matching.matches;
  const remarks = [
    all.some((match) => match.chance) ? "The chance is how often luck alone would give a match as simple." : "",
    all.some((match) => match.tied) ? "Where a match is tied, other rows would do just as well." : "",
    all.some(isAmbiguous) ? "Where a match is ambiguous, other rows may make the same sum." : "",
    all.length > SHOWN_MATCHES ? `The first ${SHOWN_MATCHES} are shown; the download has all.` : "",
  ];
  return [
    headline(counted(all.length, "match", "matches")),
    pickable(all.slice(0, SHOWN_MATCHES).map(item)),
    ...(targets ? leftOver("Left in the second list", targets, matching.unmatched_targets) : []),
    ...leftOver(targets ? "Left in the first list" : "Left over", values, matching.unused_values),
    make("p", "faint", remarks.join(" ")),
  ];
}
