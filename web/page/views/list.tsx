// One list: what was pasted or dropped, the choices for reading it, and what it was read as.

import { useMemo, useState } from "preact/hooks";
import { choose, replace, take, type } from "../actions";
import { fitting, headerOf, isFilled, isMatch, listsInUse, mayHaveSheets, nameOf } from "../lists";
import { type ColumnChoice, type List, type Setting, type Table, state } from "../state";
import { Field, type Option, Select, Switch } from "./controls";
import { Messages } from "./messages";
import { Rows } from "./rows";

/** Longer pasted text is kept as a file, since a text field that holds it makes the page slow. */
const LONGEST_TYPED = 100_000;
/** A marked row past this one would be out of sight, so the marked rows are then shown alone. */
const ROWS_IN_SIGHT = 10;

const AUTOMATIC: Option = ["", "Automatic"];
const ENCODINGS: Option[] = [
  ["windows-1252", "Western"], ["windows-1250", "Central European"], ["latin2", "Latin-2"], ["windows-1251", "Cyrillic"], ["windows-1253", "Greek"],
  ["windows-1254", "Turkish"], ["shift_jis", "Japanese"], ["gbk", "Simplified Chinese"], ["big5", "Traditional Chinese"], ["euc-kr", "Korean"], ["utf-8", "UTF-8"],
];

function Choices({ list }: { list: List }) {
  const { columns = [], sheets = [] } = list.reading ?? {};
  const chosen = fitting(list);
  const control = (name: ColumnChoice | Setting, label: string) => ({ name, label, onChange: (value: string) => choose(list, name, value) });
  const column = (name: ColumnChoice, label: string, none = "None", disabled = false) => {
    const options = columns.map((one): Option => [nameOf(one, columns), headerOf(one)]);
    return columns.length > 1 && <Select {...control(name, label)} value={chosen[name] ?? ""} options={[["", none], ...options]} disabled={disabled} />;
  };
  const select = (name: Setting, label: string, options: Option[]) => <Select {...control(name, label)} value={list.choices[name] ?? ""} options={[AUTOMATIC, ...options]} />;
  const field = (name: Setting, label: string, hint: string) => <Field {...control(name, label)} value={list.choices[name] ?? ""} hint={hint} />;
  const tick = (name: Setting, label: string, flag: string) => <Switch name={name} label={label} value={!!list.choices[name]} onChange={(isOn) => choose(list, name, isOn ? flag : "")} />;
  const isWorkbook = mayHaveSheets(list);
  return (
    <>
      <div class="fields">
        {sheets.length > 1 && select("sheet", "Sheet", sheets.map((name, place) => [String(place + 1), name]))}
        {column("column", "Column", "Automatic")}
        {column("label", "Name rows by", "Automatic")}
        {isMatch() && column("group", "Group by")}
        {isMatch() && column("date", "Date")}
        {isMatch() && chosen.date && select("dateOrder", "Order in dates", [["--day-first", "Day first"], ["--month-first", "Month first"], ["--year-first", "Year first"]])}
        {isMatch() && list === state.lists[0] && column("reference", "Reference")}
        {isMatch() && list === listsInUse().at(-1) && column("memo", "Memo")}
      </div>
      <details>
        <summary class="faint">More ways to read it: debits and signs, number style, totals</summary>
        <div class="fields">
          {column("minus", "Less column")}
          {column("sign", "Signs from", "None", !!chosen.minus)}
          {select("style", "Number style", [["--decimal-point", "1,234.5"], ["--decimal-comma", "1.234,5"]])}
          {select("totals", "Totals", [["--skip-totals", "Skip totals"], ["--keep-totals", "Keep totals"]])}
          {select("layout", "Layout", [["list", "Every number"], ["lines", "One to a line"], ["table", "A table"]])}
          {select("delimiter", "Separator", [["tab", "Tab"], [",", "Comma"], [";", "Semicolon"], ["|", "Bar"], ["space", "Blanks"]])}
          {select("firstValue", "First number", [["--skip-count", "A count of the others"], ["--keep-count", "A value like any other"]])}
          {field("skipLines", "Skip lines", "0")}
          {list.file && select("encoding", "Encoding", ENCODINGS)}
          {isWorkbook && field("cells", "Cells", "all, or A3:D20")}
          <div class="switches">
            {tick("noComments", "# starts no comment", "--no-comments")}
            {isWorkbook && tick("asShown", "As displayed", "--as-shown")}
            {isWorkbook && tick("skipHidden", "Skip hidden rows", "--skip-hidden")}
          </div>
        </div>
      </details>
    </>
  );
}

function AllRows({ table, marked }: { table: Table; marked: number[] }) {
  const all = useMemo(() => table.rows.map((_, place) => place + 1), [table]);
  const [toggledFor, setToggledFor] = useState<number[]>();
  const isOnlyMarked = marked.some((position) => position > ROWS_IN_SIGHT) !== (toggledFor === marked);
  const positions = isOnlyMarked ? [...new Set(marked)].sort((one, other) => one - other) : all;
  const toggle = () => setToggledFor(toggledFor === marked ? undefined : marked);
  return (
    <Rows table={table} positions={positions} marked={new Set(marked)}>
      {marked.length > 0 && <button type="button" class="small" onClick={toggle}>{isOnlyMarked ? "Show all rows" : "Show only chosen rows"}</button>}
    </Rows>
  );
}

/** `marked` are the positions of the rows to mark. */
export function ListView({ list, id, hint, marked = [] }: { list: List; id: string; hint: string; marked?: number[] }) {
  const paste = (event: ClipboardEvent) => {
    const pasted = event.clipboardData?.getData("text") ?? "";
    if (pasted.length > LONGEST_TYPED) {
      event.preventDefault();
      replace(list, { name: "", bytes: new TextEncoder().encode(pasted) });
    }
  };
  const pick = (picker: HTMLInputElement) => void take(list, picker.files?.[0]).then(() => (picker.value = ""));
  const reading = isFilled(list) ? list.reading : undefined;
  return (
    <div class="parts" onDragOver={(event) => event.preventDefault()} onDrop={(event) => void take(list, event.dataTransfer?.files[0])}>
      {!list.file && <textarea id={id} rows={4} spellcheck={false} placeholder={hint} value={list.text} onInput={(event) => type(list, event.currentTarget.value)} onPaste={paste} />}
      <div class="buttons">
        <label class="picker"><span>Choose a file</span><input type="file" onChange={(event) => pick(event.currentTarget)} /></label>
        <button type="button" class="small" onClick={() => replace(list, undefined)}>Clear</button>
        {list.file && <span class="name">{list.file.name || "A long pasted text"}</span>}
      </div>
      {isFilled(list) && <Choices list={list} />}
      <Messages lines={reading?.messages ?? []} list={list} />
      {reading?.table && <AllRows table={reading.table} marked={marked} />}
    </div>
  );
}
