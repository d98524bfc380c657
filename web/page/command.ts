// The command line that the controls stand for. The page runs that very command.

import { byId } from "./dom";
import type { StoredFile } from "./protocol";
import type { Choice, Source } from "./source";

export type Verb = "find" | "count" | "list" | "match";

export interface Command {
  words: string[];
  files: StoredFile[];
}

/** The most solutions that are listed. */
export const LISTED = 100;

function text(id: string): string {
  const element = byId(id, HTMLElement);
  return element instanceof HTMLInputElement || element instanceof HTMLSelectElement ? element.value.trim() : "";
}

function flag(name: string, value: string): string[] {
  return value ? [name, value] : [];
}

function switches(...ids: string[]): string[] {
  return ids.filter((id) => byId(id, HTMLInputElement).checked).map((id) => `--${id}`);
}

/** The files of `sources`, and the flags for reading them. */
export function reading(verb: Verb, sources: Source[]): Command {
  const files = sources.flatMap((source) => source.file() ?? []);
  if (files[1] && files[1].name === files[0]?.name) {
    files[1] = { ...files[1], name: `second-${files[1].name}` };
  }
  const pair = (choice: Choice) => [...new Set(sources.map((source) => source.chosen(choice)))].join("=");
  const words = [
    verb,
    ...flag("--sheet", pair("sheet")),
    ...flag("--column", pair("column")),
    ...flag("--cells", text("cells")),
    ...flag("--layout", text("layout")),
    ...[text("style")].filter(Boolean),
    ...switches("as-shown", "skip-hidden", "skip-totals"),
  ];
  // A group or a date that is chosen in one list goes by the same name in the other.
  const shared = (choice: Choice) => pair(choice).replace(/^=|=$/, "");
  if (verb === "match") {
    const days = shared("date") ? ["--days", text("days") || "0", ...[text("date-order")].filter(Boolean)] : [];
    words.push(...flag("--group-by", shared("group")), ...flag("--date", shared("date")), ...days);
    const named = [sources[0]?.chosen("reference"), sources.at(-1)?.chosen("memo")].filter(Boolean);
    words.push(...flag("--reference", [...new Set(named)].join("=")));
  }
  return { words: [...words, ...files.map((file) => file.name)], files };
}

export function question(verb: Verb, sources: Source[], listed = LISTED): Command {
  const { words, files } = reading(verb, sources);
  const isClosest = verb !== "match" && switches("closest").length > 0;
  const flags = isClosest ? ["--closest"] : flag("--tolerance", text("tolerance"));
  if (verb === "match") {
    const ofTargets = sources.length > 1 ? [...flag("--target-terms", text("target-terms")), ...switches("opposite")] : [];
    flags.unshift(...switches("likely"), ...flag("-k", text("terms")), ...ofTargets);
  } else {
    flags.unshift("-k", text("terms") || "any", ...flag("--target", text("target")));
    flags.push(...(verb === "list" ? ["--limit", String(listed)] : verb === "find" ? switches("first") : []));
  }
  return { words: [verb, ...flags, ...words.slice(1)], files };
}

export function forShell({ words }: Command): string {
  const quoted = (word: string) => (/^[\w.,:=%/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return ["threesum", ...words.map(quoted)].join(" ");
}
