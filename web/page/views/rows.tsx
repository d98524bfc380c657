// Rows of a list as a table, each with its own columns.

import type { ComponentChildren } from "preact";
import { amountAt, headerOf } from "../lists";
import type { Table } from "../state";
import { Paged } from "./controls";

interface Props {
  table: Table;
  /** They count from 1. */
  positions: number[];
  marked?: Set<number>;
  children?: ComponentChildren;
}

export function Rows({ table, positions, marked, children }: Props) {
  const align = (place: number) => (table.amountColumns.includes(place) ? "number" : undefined);
  const row = (position: number) => {
    const [line, , cells] = table.rows[position - 1] ?? [null, "", []];
    return (
      <tr key={position} class={marked?.has(position) ? "chosen" : undefined}>
        <td class="line">{marked?.has(position) && "✓ "}{line ?? position}</td>
        <td class="number read">{amountAt(table, position)}</td>
        {table.columns.map((_, place) => <td class={align(place)}>{cells[place]}</td>)}
      </tr>
    );
  };
  const draw = (some: number[]) => (
    <table>
      <thead>
        <tr>
          <th class="line">Line</th>
          <th class="number read">Read as</th>
          {table.columns.map((column, place) => <th class={align(place)}>{headerOf(column)}</th>)}
        </tr>
      </thead>
      <tbody>{some.map(row)}</tbody>
    </table>
  );
  return <Paged items={positions} words={["row", "rows"]} draw={draw}>{children}</Paged>;
}
