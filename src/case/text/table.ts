/** Tables of time and value, as spreadsheets, instruments and Fortran programs write them. */
import { InputError } from "../../base/errors.ts";
import { decodeText } from "../../base/text.ts";

export const MAX_TABLE_BYTES = 32 * 2 ** 20;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** Skips empty rows, comments, and the headings above the first row that starts with a number. */
export function parseTable(data: Uint8Array, file: string): { times: number[]; values: number[] } {
  if (data.length > MAX_TABLE_BYTES) {
    throw new InputError(`A table may have ${MAX_TABLE_BYTES / 2 ** 20} MiB.`, { file });
  }
  const times: number[] = [];
  const values: number[] = [];
  for (const [index, text] of decodeText(data, file)
    .split(/\r\n?|\n/)
    .entries()) {
    const cells = cellsOf(text.replace(/#.*/, "").replaceAll("−", "-").trim());
    const isHeading = times.length === 0 && !NUMBER.test(cells[0]) && !NUMBER.test(cells[1]);
    if (cells.length === 0 || isHeading) continue;
    const place = { file, line: index + 1 };
    const row = cells.map((cell) => (NUMBER.test(cell) ? Number(cell.replace(/d/i, "e")) : NaN));
    if (row.length !== 2 || !row.every(Number.isFinite)) {
      const found = JSON.stringify(text.slice(0, 60));
      throw new InputError(`Expected a time in seconds and a value, but found ${found}.`, place);
    }
    if (row[0] <= times[times.length - 1]) {
      throw new InputError(`Times must ascend, but ${row[0]} follows ${times.at(-1)}.`, place);
    }
    times.push(row[0]);
    values.push(row[1]);
  }
  if (times.length >= 2) return { times, values };
  throw new InputError("A table needs two rows or more, each a time and a value.", { file });
}

/** Where semicolons or tabs part the cells, a comma is a decimal mark. */
function cellsOf(line: string): string[] {
  const separator = [";", "\t", ","].find((candidate) => line.includes(candidate)) ?? " ";
  const cells = line.split(separator).map((cell) => cell.replaceAll('"', "").trim());
  const filled = cells.filter(Boolean);
  return filled.map((cell) => cell.replace(/,$/, "").replace(",", "."));
}
