// Keeps each list's reading up to date with its contents and its settings. Each list is read on its own.

import { Unaskable, readingFlags } from "./command";
import { Engine } from "./engine";
import { fileName, fileOf, fitting, isFilled, mayHaveSheets } from "./lists";
import { COLUMN_CHOICES, AMOUNT_CHOICES, type Choices, type List, type Reading, type Table, state, update } from "./state";

const MILLISECONDS_AFTER_TYPING = 150;
/** No column or sheet has this name. Asking for it makes the reader say which there are. */
const NOTHING = "\u0001";

const NO_COLUMNS: Choices = Object.fromEntries(COLUMN_CHOICES.map((choice) => [choice, ""]));

/** All that a list's reading depends on. */
export function readingKey(list: List): string {
  const amounts = AMOUNT_CHOICES.map((choice) => list.choices[choice] ?? "");
  const settings = Object.entries({ ...list.choices, ...NO_COLUMNS, dateOrder: "" }).filter(([, value]) => value);
  return JSON.stringify([list.revision, fileName(list), amounts, settings.sort()]);
}

class Stopped extends Error {}

type Inspected = Partial<Table> & { sheets?: string[]; isRead: boolean; messages: string[] };

async function read(list: List, engine: Engine): Promise<Omit<Reading, "key">> {
  const file = fileOf(list);
  const inspect = async (choices: Choices): Promise<Inspected> => {
    const outcome = await engine.call({ entry: "inspect", words: ["find", ...readingFlags(choices), file.name], files: [file] });
    if (!outcome) {
      throw new Stopped();
    }
    return { ...(JSON.parse(outcome.output || "{}") as Partial<Table>), isRead: outcome.succeeded, messages: outcome.messages };
  };
  const { sheets = [] } = mayHaveSheets(list) ? await inspect({ sheet: NOTHING }) : {};
  // The columns must be known before it can be told which choices fit them.
  const unchosen = fitting(list, []);
  const hasChoices = AMOUNT_CHOICES.some((choice) => list.choices[choice]);
  let inspected = await inspect(hasChoices ? { ...unchosen, column: NOTHING } : unchosen);
  const columns = inspected.columns ?? (inspected.isRead ? [] : (await inspect({ ...unchosen, column: NOTHING })).columns) ?? [];
  if (hasChoices) {
    inspected = await inspect(fitting(list, columns));
  }
  const table = inspected.isRead ? (inspected as Table) : undefined;
  return { table, columns: table?.columns.length ? table.columns : columns, sheets, messages: inspected.messages };
}

/** The reading of one list that is due or under way. */
class Reader {
  private readonly engine = new Engine();
  private key = "";
  private timer: number | undefined;

  constructor(private readonly list: List) {}

  keepUp(): void {
    const key = readingKey(this.list);
    if (key !== this.key) {
      this.key = key;
      this.engine.stop();
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.start(key), MILLISECONDS_AFTER_TYPING);
    }
  }

  private async start(key: string): Promise<void> {
    let reading: Omit<Reading, "key"> = { columns: [], sheets: [], messages: [] };
    try {
      reading = isFilled(this.list) ? await read(this.list, this.engine) : reading;
    } catch (error) {
      if (error instanceof Stopped) {
        return;
      }
      reading = { ...reading, sheets: this.list.reading?.sheets ?? [], messages: [`error: ${error instanceof Unaskable ? error.message : String(error)}`] };
    }
    if (key === this.key) {
      update(() => (this.list.reading = { ...reading, key }));
    }
  }
}

const readers = state.lists.map((list) => new Reader(list));

export function keepReadingsUpToDate(): void {
  readers.forEach((reader) => reader.keepUp());
}

export function isRead(list: List): boolean {
  return list.reading?.key === readingKey(list);
}
