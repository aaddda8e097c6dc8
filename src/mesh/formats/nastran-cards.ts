// The cards of Nastran's bulk data, in small, large or free fields.
import { InputError } from "../../base/errors.ts";
import { parseNumber, quote, Scanner } from "./scanner.ts";

/** A line has 8 columns for the name, 64 for data, and then a mark that no reader needs. */
const [NAME_WIDTH, DATA_WIDTH] = [8, 64];

/** One entry, with its continuation lines. Fields count from 0 after the name. */
export class Card {
  readonly fields: string[] = [];

  constructor(
    readonly name: string,
    private readonly place: { file: string; line: number },
  ) {}

  fail(reason: string): never {
    throw new InputError(reason, this.place);
  }

  has(field: number): boolean {
    return Boolean(this.fields[field]);
  }

  /** A blank is 0. An exponent may lack its letter, as in 1.5-3. */
  real(field: number): number {
    const value = parseNumber((this.fields[field] || "0").replace(/(?<=[\d.])(?=[+-])/, "e"));
    return Number.isFinite(value) ? value : this.unexpected("a number", field);
  }

  /** Without `blank`, the field is required. */
  integer(field: number, blank?: number): number {
    if (!this.has(field) && blank !== undefined) return blank;
    if (/^\+?\d{1,15}$/.test(this.fields[field] ?? "")) return Number(this.fields[field]);
    return this.unexpected("a whole number", field);
  }

  private unexpected(expected: string, field: number): never {
    const found = this.has(field) ? quote(this.fields[field]) : "a blank";
    this.fail(
      `Expected ${expected} in field ${field + 2} of ${this.name}, but found ${found}. ` +
        "Fields are 8 columns wide, 16 after a name with *, or parted by commas.",
    );
  }
}

/** The cards between BEGIN BULK, if there is such a line, and ENDDATA. */
export function* cardsOf(bytes: Uint8Array, file: string): Iterable<Card> {
  let bulkStart = 0;
  for (const [text, line] of linesOf(bytes, file)) {
    if (/^\s*GRID\b/.test(text)) break;
    if (/^\s*BEGIN\s+BULK/.test(text)) bulkStart ||= line;
  }
  let card: Card | undefined;
  for (const [text, line] of linesOf(bytes, file)) {
    if (line <= bulkStart) continue;
    const [name, ...fields] = fieldsOf(text);
    if (!/^([+*]|$)/.test(name)) {
      if (card) yield card;
      card = new Card(/^=|^\w*/.exec(name)![0], { file, line });
      if (card.name === "ENDDATA") break;
    }
    card?.fields.push(...fields);
  }
  if (card) yield card;
}

/** The lines that hold more than a comment, in capitals, with their numbers. */
function* linesOf(bytes: Uint8Array, file: string): Iterable<[string, number]> {
  const scanner = new Scanner(bytes, file);
  const decoder = new TextDecoder();
  for (let line = 1; scanner.position < bytes.length; line++) {
    const start = scanner.position;
    scanner.skipLine();
    const [text] = decoder.decode(bytes.subarray(start, scanner.position)).split("$", 1);
    if (text.trim()) yield [text.trimEnd().toUpperCase(), line];
  }
}

/** A line's name, and then its eight fields or its four large ones, blank or not. */
function fieldsOf(text: string): string[] {
  const free = text.split(",").map((field) => field.trim());
  const fixed = text.replace(/([^\t]*)\t/g, (_, before: string) =>
    before.padEnd(NAME_WIDTH * (Math.floor(before.length / NAME_WIDTH) + 1)),
  );
  const name = free.length > 1 ? free[0] : fixed.slice(0, NAME_WIDTH).trim();
  const count = name.includes("*") ? 4 : 8;
  if (free.length > 1) {
    // Some programs put a whole card on one line, where a number takes the mark's place.
    const goesOn = /^-?[\d.]/.test(free[count + 1] ?? "") || free.slice(count + 2).some(Boolean);
    return goesOn ? free : Array.from({ length: count + 1 }, (_, i) => free[i] ?? "");
  }
  const width = DATA_WIDTH / count;
  const starts = Array.from({ length: count }, (_, i) => NAME_WIDTH + i * width);
  return [name, ...starts.map((start) => fixed.slice(start, start + width).trim())];
}
