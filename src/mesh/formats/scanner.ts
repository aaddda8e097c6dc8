import { InputError } from "../../base/errors.ts";
import { excess, type Limit } from "../limits.ts";

const [NEWLINE, RETURN, SPACE, HASH, COMMA, MINUS, ZERO] = [..."\n\r #,-0"].map((c) =>
  c.charCodeAt(0),
);
const LONGEST_WORD = 256;
const LONGEST_LINE = 4096;

/** Fortran writes exponents with D or Q, and leaves out the letter before three digits. */
const NUMBER = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([-+]?\d+)|([-+]\d{3}))?$/i;

/** The value of a decimal number, or NaN. */
export function parseNumber(word: string): number {
  const parts = NUMBER.exec(word);
  if (!parts) return NaN;
  const exponent = parts[2] ?? parts[3];
  return Number(exponent ? `${parts[1]}e${exponent}` : word);
}

/** Reads words, numbers and lines from a file's bytes, and knows the place for errors. */
export class Scanner {
  position = 0;
  /** Whether errors give a byte offset, since lines mean nothing. */
  binary = false;
  /** Where the item that was read last began. */
  private mark = 0;
  private withinRecord = false;

  constructor(
    readonly bytes: Uint8Array,
    readonly file: string,
    /** `comments` run from # to the end of the line; `commas` separate words like spaces. */
    private readonly syntax: { comments?: boolean; commas?: boolean } = {},
  ) {}

  fail(reason: string): never {
    const { bytes, file, mark } = this;
    if (this.binary) throw new InputError(`At byte ${mark}: ${reason}`, { file });
    let line = 1;
    for (let i = 0; i < mark; i++) {
      if (bytes[i] === NEWLINE || (bytes[i] === RETURN && bytes[i + 1] !== NEWLINE)) line++;
    }
    throw new InputError(reason, { file, line });
  }

  /** Whether only space is left: in the record if one is open, else in the file. */
  atEnd(): boolean {
    const { bytes, syntax } = this;
    for (; this.position < bytes.length; this.position++) {
      const byte = bytes[this.position];
      if (byte === HASH && syntax.comments) this.position = this.lineEnd() - 1;
      else if (!this.separates(byte)) return false;
      else if (this.withinRecord && (byte === NEWLINE || byte === RETURN)) return true;
    }
    return true;
  }

  /** Until `endRecord`, all that is read must stand on the next line that is not blank. */
  startRecord(): void {
    if (this.atEnd()) this.cutShort();
    this.withinRecord = true;
  }

  endRecord(surplus: "refuse" | "ignore" = "refuse"): void {
    if (surplus === "ignore") this.position = this.lineEnd();
    if (!this.atEnd()) this.unexpected("the end of the line", this.word());
    this.withinRecord = false;
  }

  word(): string {
    if (this.atEnd()) this.cutShort();
    const { bytes } = this;
    this.mark = this.position;
    const end = Math.min(bytes.length, this.position + LONGEST_WORD);
    while (this.position < end && !this.endsWord(bytes[this.position])) this.position++;
    if (this.position - this.mark === LONGEST_WORD) this.fail("A word here is far too long.");
    return Reflect.apply(String.fromCharCode, null, bytes.subarray(this.mark, this.position));
  }

  /** The next word, left unread: empty at the end. */
  peek(): string {
    if (this.atEnd()) return "";
    const word = this.word();
    this.position = this.mark;
    return word;
  }

  number(): number {
    const word = this.word();
    const value = parseNumber(word);
    return Number.isFinite(value) ? value : this.unexpected("a number", word);
  }

  integer(): number {
    if (this.atEnd()) this.cutShort();
    const { bytes } = this;
    const negative = bytes[this.position] === MINUS;
    const start = this.position + Number(negative);
    let value = 0;
    let end = start;
    while (bytes[end] >= ZERO && bytes[end] <= ZERO + 9) value = 10 * value + bytes[end++] - ZERO;
    if (end > start && end - start < 16 && this.endsWord(bytes[end])) {
      this.mark = this.position;
      this.position = end;
      return negative ? 0 - value : value;
    }
    const word = this.word();
    value = parseNumber(word);
    return Number.isSafeInteger(value) ? value : this.unexpected("a whole number", word);
  }

  /** Passes a count of things still to come, if the limit and the rest of the file allow it. */
  count(value: number, limit?: Limit): number {
    if (value < 0) this.fail(`A count cannot be ${value}.`);
    const reason = limit && excess(value, limit);
    if (reason) this.fail(reason);
    if (value > this.bytes.length - this.position) {
      this.fail(`The file is too short for the ${value} items announced here. Is it cut short?`);
    }
    return value;
  }

  /** The rest of the line, trimmed. What is not UTF-8 is taken as Windows-1252. */
  restOfLine(): string {
    this.mark = this.position;
    this.position = this.lineEnd();
    const end = Math.min(this.position, this.mark + LONGEST_LINE);
    const line = this.bytes.subarray(this.mark, end);
    const text = new TextDecoder().decode(line);
    return (text.includes("\uFFFD") ? new TextDecoder("windows-1252").decode(line) : text).trim();
  }

  /** Moves to the start of the next line. */
  skipLine(): void {
    this.position = this.lineEnd();
    if (this.bytes[this.position] === RETURN) this.position++;
    if (this.bytes[this.position] === NEWLINE) this.position++;
  }

  skipPast(text: string): void {
    const at = indexOfText(this.bytes, text, this.position);
    if (at < 0) this.fail(`The file ends without ${quote(text)}. Is it cut short?`);
    this.position = at + text.length;
  }

  /** Passes over binary data, and returns where it starts. */
  take(length: number): number {
    if (this.position + length > this.bytes.length) this.cutShort();
    this.mark = this.position;
    this.position += length;
    return this.mark;
  }

  unexpected(expected: string, found: string): never {
    const hint = /^[-+]?\d+,\d/.test(found) ? " Decimals need a point, and lists spaces." : "";
    this.fail(`Expected ${expected}, but found ${quote(found)}.${hint}`);
  }

  private cutShort(): never {
    if (this.position >= this.bytes.length) this.fail("The file ends too soon. Is it cut short?");
    this.fail("This line ends too soon: a number is missing.");
  }

  private lineEnd(): number {
    const { bytes } = this;
    let end = this.position;
    while (end < bytes.length && bytes[end] !== NEWLINE && bytes[end] !== RETURN) end++;
    return end;
  }

  private separates(byte: number): boolean {
    return byte <= SPACE || (byte === COMMA && this.syntax.commas === true);
  }

  private endsWord(byte: number): boolean {
    return this.separates(byte) || (byte === HASH && this.syntax.comments === true);
  }
}

/** Where some ASCII text first stands in `bytes`, or -1. */
export function indexOfText(bytes: Uint8Array, text: string, from = 0): number {
  const first = text.charCodeAt(0);
  for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1)) {
    let length = 1;
    while (length < text.length && bytes[at + length] === text.charCodeAt(length)) length++;
    if (length === text.length) return at;
  }
  return -1;
}

/** Text from a file, made short and printable for a message. */
export function quote(text: string): string {
  const printable = text.slice(0, 40).replace(/[^ -~]/g, "?");
  return `"${printable}${text.length > 40 ? "…" : ""}"`;
}
