/** Tables of numbers, as spreadsheets, instruments and Fortran programs write them. */
import { InputError } from "../../base/errors.ts";
import { choices } from "../../base/suggest.ts";
import { decodeText } from "../../base/text.ts";
import { findUnit } from "../units.ts";
import { isUnitCell, withoutUnit } from "./headings.ts";

export const MAX_TABLE_BYTES = 32 * 2 ** 20;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** What programs write where a number is missing. */
const MISSING = /^(nan|[+-]?inf(inity)?|n\/?a|null|#.*)$/i;

/** A spreadsheet's errors also begin with #. */
const COMMENT = /#(?!DIV\/0!|N\/A|VALUE!|NUM!|REF!).*/;

const SEPARATORS = [";", "\t", ","];

/** A cell in quotation marks, which may hold separators. */
const QUOTED = /(?<=^|[,;\t ])"[^"]*"(?=$|[,;\t ])/g;

export interface Table {
  /** One for each column, or none. */
  headings: string[];
  /** Of equal length, which is 2 or more. */
  columns: number[][];
  /** Each one's number in the file, counted from 1 without the empty ones. */
  numbers: number[];
  /** The line of each row. */
  lines: number[];
  /** The file's other columns, which are empty or hold text. `place` counts all from 0. */
  skipped: { place: number; heading: string; isEmpty: boolean }[];
  /** The lines above the rows. */
  preamble: string[];
}

/** Skips comments, empty rows, and columns that are empty or hold text. */
export function readTable(data: Uint8Array | string, file: string): Table {
  if (data.length > MAX_TABLE_BYTES) {
    throw new InputError(`A table may have ${MAX_TABLE_BYTES / 2 ** 20} MiB.`, { file });
  }
  const texts = narrow(decodeText(data, file)).split("\n");
  const rows = texts.map((text) => cellsOf(text.replace(COMMENT, "").replaceAll("−", "-")));
  try {
    return tableOf(texts, rows, file);
  } catch (error) {
    // Runs of tabs may only align the columns.
    if (!texts.some((text) => /^\t|\t\t/.test(text))) throw error;
    const closed = rows.map((cells) => cells.filter(Boolean));
    return tableOf(texts, closed, file);
  }
}

function tableOf(texts: string[], rows: string[][], file: string): Table {
  const contents = holdNumbers(rows);
  const isSkipped = (place: number): boolean => contents[place] === false;
  const kept = (cells: string[]): string[] => cells.filter((_, place) => !isSkipped(place));
  const first = rows.findIndex((cells) => !isHeading(kept(cells).filter(Boolean)));
  const body = first < 0 ? [] : rows.slice(first);
  const places = [...(body[0] ?? []).keys()].filter((place) => !isSkipped(place));
  const columns = places.map((): number[] => []);
  const lines: number[] = [];
  body.forEach((cells, index) => {
    if (cells.length === 0) return;
    const [row, line] = [kept(cells).map(numberIn), first + index + 1];
    if (row.length !== columns.length || !row.every(Number.isFinite)) {
      const reason = `Expected ${columns.length} numbers, but found ${JSON.stringify(texts[line - 1].slice(0, 60))}. Mend the row, or put # before what is to be skipped.`;
      throw new InputError(reason, { file, line });
    }
    columns.forEach((column, i) => column.push(row[i]));
    lines.push(line);
  });
  if (columns.length < 2 || lines.length < 2) {
    throw new InputError("A table needs two rows or more, of two numbers or more.", { file });
  }
  const preamble = texts.slice(0, first).map((text) => text.replace(/^ *[#%!]+ */, ""));
  const all = headingsIn(preamble, places, contents.length);
  const skipped = Array.from({ length: Math.max(all.length, contents.length) }, (_, place) => ({
    place,
    heading: all[place] ?? "",
    isEmpty: body.every((cells) => !cells[place] || MISSING.test(cells[place])),
  })).filter(({ place }) => !places.includes(place));
  const headings = all.length > 0 ? places.map((place) => all[place] ?? "") : [];
  const numbers = places.map(
    (at) => at + 1 - skipped.filter(({ place, isEmpty }) => isEmpty && place < at).length,
  );
  return { headings, columns, numbers, lines, skipped, preamble };
}

/** Whether each column has numbers and no more words than those, in the rows that have two numbers or more. */
function holdNumbers(rows: string[][]): boolean[] {
  const counts: { numbers: number; words: number }[] = [];
  for (const cells of rows) {
    const areNumbers = cells.map((cell) => NUMBER.test(cell));
    if (areNumbers.filter(Boolean).length < 2) continue;
    cells.forEach((cell, place) => {
      const count = (counts[place] ??= { numbers: 0, words: 0 });
      if (areNumbers[place]) count.numbers++;
      else if (cell && !MISSING.test(cell)) count.words++;
    });
  }
  return counts.map(({ numbers, words }) => numbers > 0 && numbers >= words);
}

/** Full-width brackets and digits, as ASCII. */
function narrow(text: string): string {
  return text.replace(/[\uFF01-\uFF5E]/g, (character) => character.normalize("NFKC"));
}

/**
 * The last row that has a heading for each of the `places` with numbers, among `width` columns or
 * more. A row of units is joined to the names above it.
 */
function headingsIn(preamble: string[], places: number[], width: number): string[] {
  const placed = (cells: string[]): string[] | undefined => {
    const named = cells.filter((cell, place) => cell || place === 0);
    if (cells.length > places.at(-1)! && cells.length <= width) return cells;
    if (named.length < places.length && findUnit(cells[0] ?? "")) return cells;
    if (named.length !== places.length) return undefined;
    return Array.from({ length: width }, (_, place) => named[places.indexOf(place)] ?? "");
  };
  // Headings with spaces in them may be parted by wider gaps. Columns at the end may be empty.
  const [last = [], names] = preamble
    .flatMap((text) => {
      const cells = cellsOf(text);
      const isWider = cells.length > width && SEPARATORS.some((mark) => text.includes(mark));
      const found = isWider ? cells : (placed(cellsOf(text, / {2,}/)) ?? placed(cells));
      return found ? [{ found, isWider }] : [];
    })
    .sort((a, b) => Number(b.isWider) - Number(a.isWider))
    .map(({ found }) => found)
    .reverse();
  if (!names || !last.every(isUnitCell)) return last;
  return names.map((name, i) => {
    const unit = last[i]?.replace(/^[([](.*)[)\]]$/, "$1");
    return !unit || /^-+$/.test(unit) || /[([]/.test(name) ? name : `${name} (${unit})`;
  });
}

/** The index of the column with this heading, or with this number counted from 1. */
export function columnOf({ headings, numbers }: Table, choice: string | number): number {
  const spellings = [(text: string) => text, (text: string) => text.toLowerCase(), withoutUnit];
  if (typeof choice === "string") {
    for (const spell of spellings) {
      const index = headings.findIndex((heading) => spell(heading) === spell(choice));
      if (index >= 0) return index;
    }
  }
  if (numbers.includes(Number(choice))) return numbers.indexOf(Number(choice));
  throw new InputError(
    `The table has no column ${JSON.stringify(choice)}. ${columnChoices({ headings, numbers })}`,
  );
}

export function columnChoices({ headings, numbers }: Pick<Table, "headings" | "numbers">): string {
  return choices(
    numbers.map((number, i) => `${number}${headings[i] ? ` or "${headings[i]}"` : ""}`),
  );
}

/** Text, unless it looks like a row with a slip in its first number. */
function isHeading([first = "", second = ""]: string[]): boolean {
  if (MISSING.test(first)) return false;
  return !NUMBER.test(first) && (!NUMBER.test(second) || /^\p{L}\D+$/u.test(first));
}

function numberIn(cell: string): number {
  return NUMBER.test(cell) ? Number(cell.replace(/d/i, "e")) : NaN;
}

/**
 * A line's cells, without empty ones at its end. Where semicolons or tabs part them, a comma is a
 * decimal mark. With none of the `SEPARATORS` they are parted by `gap`.
 */
function cellsOf(text: string, gap = /(?<![ /]) +(?![ ([/])/): string[] {
  const line = text.trimEnd().replace(/^ +/, "");
  const masked = line.replace(QUOTED, (cell) => "x".repeat(cell.length));
  const separator = SEPARATORS.find((mark) => masked.trimStart().includes(mark)) ?? gap;
  const cells: string[] = [];
  let start = 0;
  for (const { index, 0: mark } of masked.matchAll(new RegExp(separator, "g"))) {
    cells.push(line.slice(start, index));
    start = index + mark.length;
  }
  const cleaned = [...cells, line.slice(start)]
    .map((cell) => cell.replaceAll('"', "").trim().replace(/,$/, ""))
    .map((cell) => cell.replace(/^([+-]?\d*),(?=\d)/, "$1."));
  return cleaned.slice(0, cleaned.findLastIndex(Boolean) + 1);
}
