// A matching as tables: the matches, with how sure each is, and the rows that are left over.

import { useState } from "preact/hooks";
import { amountAt, fitting, headerOf, inStyle, listsInUse, nameOf, namingPlace } from "../lists";
import { type Column, type List, type Match, type Matching, state } from "../state";
import { Paged, Switch, counted } from "./controls";
import { Marked } from "./messages";
import { Rows } from "./rows";

/** A match with up to the first chance is called sure, and one with more than the second is doubtful. */
const SURE_CHANCE = 0.002;
const DOUBTFUL_CHANCE = 0.02;

/** Whether a person should check a match, and why in words. */
function verdict({ named, tied, chance, ambiguous }: Match): [boolean, string] {
  if (tied) {
    return [true, "Check it: other rows fit just as well."];
  }
  if (named) {
    return [false, "Sure: the memo names it, and the amounts agree."];
  }
  if (chance === undefined) {
    return ambiguous ? [true, "Check it: other rows may make the same sum."] : [false, "No other rows make this sum."];
  }
  const odds = (1 / chance).toLocaleString("en", { maximumSignificantDigits: chance > 0.1 ? 1 : 2 });
  const why = `1 in ${odds} unrelated amounts would fit by luck.`;
  return chance > DOUBTFUL_CHANCE ? [true, `Check it: ${why}`] : [false, `${chance > SURE_CHANCE ? "Likely" : "Sure"}: only ${why}`];
}

/** The header that each of a list's columns stands under. Its group and its date go under those of the first list. */
function headersOf(list: List): string[] {
  const own = (one: List) => one.reading?.table?.columns ?? [];
  const chosen = (one: List, choice: "group" | "date") => own(one).find((column) => nameOf(column, own(one)) === fitting(one)[choice]);
  const choiceOf = (column: Column) => (["group", "date"] as const).find((choice) => chosen(list, choice) === column);
  return own(list).map((column) => {
    const choice = choiceOf(column);
    return headerOf((choice && chosen(state.lists[0], choice)) ?? column);
  });
}

/** The headers of the lists' own columns, but for their amounts. Those that name the rows come first, and equal ones are joined. */
function sharedHeaders(lists: List[]): string[] {
  const all = [
    ...lists.flatMap((list) => headersOf(list).filter((_, place) => place === namingPlace(list))),
    ...lists.flatMap((list) => headersOf(list).filter((_, place) => !list.reading?.table?.amountColumns.includes(place))),
  ];
  return all.filter((header, place) => all.findIndex((other) => other.toLowerCase() === header.toLowerCase()) === place);
}

function MatchTable({ matches }: { matches: [Match, number][] }) {
  const lists = listsInUse();
  const headers = sharedHeaders(lists);
  const ownHeaders = lists.map((list) => headersOf(list).map((header) => header.toLowerCase()));
  const rows = (side: number, positions: number[]) => {
    const table = lists[side]?.reading?.table;
    const places = headers.map((header) => ownHeaders[side]?.indexOf(header.toLowerCase()) ?? -1);
    return positions.map((position) => (
      <tr class={side === 1 ? "second" : undefined}>
        <td class="number read">{amountAt(table, position)}</td>
        {places.map((place) => <td>{table?.rows[position - 1]?.[2][place]}</td>)}
        <td class="line">{lists.length > 1 && (side === 0 ? "first, " : "second, ")}{table?.rows[position - 1]?.[0] ?? position}</td>
      </tr>
    ));
  };
  const one = ([match, number]: [Match, number]) => {
    const [isDoubtful, why] = verdict(match);
    const difference = inStyle(lists[0]?.reading?.table, match.difference.replace("-", ""));
    return (
      <tbody key={number} class={isDoubtful ? "match doubtful" : "match"}>
        <tr>
          <th colSpan={headers.length + 2} scope="rowgroup">
            <span><strong>Match {number}.</strong> {why}{match.difference !== "0" && <strong> It differs by {difference}.</strong>}</span>
          </th>
        </tr>
        {rows(1, match.targets)}
        {rows(0, match.values)}
      </tbody>
    );
  };
  const draw = (some: [Match, number][]) => (
    <table>
      <thead>
        <tr>
          <th class="number read">Amount</th>
          {headers.map((header) => <th>{header}</th>)}
          <th class="line">{lists.length > 1 ? "List, line" : "Line"}</th>
        </tr>
      </thead>
      {some.map(one)}
    </table>
  );
  return <div class="tall"><Paged items={matches} words={["match", "matches"]} draw={draw} /></div>;
}

function nextSteps(hasTwo: boolean): string {
  const { likely, days } = state.question;
  const steps = [
    "a ⟦Tolerance⟧ for fees and rounding",
    ...(hasTwo ? ["⟦Opposite⟧", "more ⟦SecondTerms⟧ for payments in parts"] : []),
    ...(days ? ["more ⟦Days⟧"] : []),
    likely ? "turning off ⟦Likely⟧" : "more ⟦Terms⟧",
  ];
  return `Check that the amounts were read rightly. Then try ${steps.slice(0, -1).join(", ")}, or ${steps.at(-1)}.`;
}

export function Matches({ matching }: { matching: Matching }) {
  const [isOnlyDoubtful, setOnlyDoubtful] = useState(false);
  const [first, second] = listsInUse().map((list) => list.reading?.table);
  const all = matching.matches.map((match, place): [Match, number] => [match, place + 1]);
  const doubtful = all.filter(([match]) => verdict(match)[0]);
  const leftOver = [
    { title: "Left in the second list", table: second, positions: matching.unmatched_targets },
    { title: second ? "Left in the first list" : "Left over", table: first, positions: matching.unused_values },
  ];
  return (
    <>
      <p class="headline">{counted(all.length, "match", "matches")}</p>
      {all.length === 0 && <p class="advice"><Marked text={nextSteps(second !== undefined)} /></p>}
      {all.length > 0 && !state.question.likely && <p class="faint">{matching.proven_best ? "No way to pair the rows matches more." : "Another way to pair the rows may match more."}</p>}
      {doubtful.length > 0 && <div class="switches"><Switch label={`Show only the ${doubtful.length.toLocaleString("en")} to check`} value={isOnlyDoubtful} onChange={setOnlyDoubtful} /></div>}
      {all.length > 0 && <MatchTable matches={isOnlyDoubtful && doubtful.length > 0 ? doubtful : all} />}
      {leftOver.map(({ title, table, positions }) => table && positions.length > 0 && (
        <div class="left-over">
          <h3>{title}</h3>
          <Rows table={table} positions={positions} />
        </div>
      ))}
    </>
  );
}
