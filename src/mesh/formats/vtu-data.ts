// The encodings of a DataArray, from "XML File Formats" in the VTK documentation.
import { InputError } from "../../base/errors.ts";
import { NumberList } from "./number-list.ts";
import { parseNumber, quote } from "./scanner.ts";
import type { XmlElement } from "./xml.ts";
import { inflateInto } from "./inflate.ts";

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

/** The size and the reader of each type of number. */
const TYPES = new Map<string, [number, Getter]>([
  ["Int8", [1, (view, at) => view.getInt8(at)]],
  ["UInt8", [1, (view, at) => view.getUint8(at)]],
  ["Int16", [2, (view, at, little) => view.getInt16(at, little)]],
  ["UInt16", [2, (view, at, little) => view.getUint16(at, little)]],
  ["Int32", [4, (view, at, little) => view.getInt32(at, little)]],
  ["UInt32", [4, (view, at, little) => view.getUint32(at, little)]],
  ["Int64", [8, (view, at, little) => Number(view.getBigInt64(at, little))]],
  ["UInt64", [8, (view, at, little) => Number(view.getBigUint64(at, little))]],
  ["Float32", [4, (view, at, little) => view.getFloat32(at, little)]],
  ["Float64", [8, (view, at, little) => view.getFloat64(at, little)]],
]);

/** All arrays together may hold this many numbers per byte of the file. Real meshes stay under 3. */
const MOST_NUMBERS_PER_BYTE = 20;

const BASE64 = new Int8Array(256).fill(-1);
[..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"].forEach(
  (digit, value) => (BASE64[digit.charCodeAt(0)] = value),
);

export interface Appended {
  /** All that follows the underscore. */
  bytes: Uint8Array;
  encoding: string;
}

/** Gives the next bytes of an array's data, or fewer if they end. */
type Stream = (length: number) => Uint8Array;

/** Reads the arrays of one file. */
export class ArrayReader {
  private numbersLeft: number;
  private label = "";

  constructor(
    private readonly file: string,
    fileSize: number,
    /** The attributes of the VTKFile element. */
    private readonly settings: XmlElement["attributes"],
    private readonly appended?: Appended,
  ) {
    this.numbersLeft = MOST_NUMBERS_PER_BYTE * fileSize;
  }

  /** The numbers of an array, which must be `count` in all. */
  read({ attributes, text }: XmlElement, count: number): Float64Array {
    this.label = quote(attributes.Name ?? "Points");
    this.numbersLeft -= count;
    if (this.numbersLeft < 0) this.fail(`cannot have ${count} numbers in so small a file.`);
    if (count === 0) return new Float64Array();
    const format = attributes.format ?? "ascii";
    if (format === "ascii") return this.parseText(text, count);
    const stream =
      format === "binary"
        ? base64Stream(new TextEncoder().encode(text))
        : this.appendedStream(format, parseNumber(attributes.offset ?? ""));
    const type = attributes.type ?? "";
    const length = count * this.typeOf(type)[0];
    const { compressor } = this.settings;
    if (compressor) return this.numbers(this.inflate(stream, length, compressor), type);
    const [announced] = this.header(stream, 1);
    if (announced !== length) this.fail(`has ${announced} bytes, but needs ${length}.`);
    return this.numbers(this.take(stream, length), type);
  }

  private parseText(text: string, count: number): Float64Array {
    const values = new NumberList();
    for (const [word] of text.matchAll(/\S+/g)) {
      const value = parseNumber(word);
      if (Number.isNaN(value)) this.fail(`holds ${quote(word)}, which is not a number.`);
      values.push(value);
    }
    if (values.length !== count) this.fail(`has ${values.length} numbers, but needs ${count}.`);
    return values.values;
  }

  private appendedStream(format: string, offset: number): Stream {
    if (format !== "appended") this.fail(`has the unknown format ${quote(format)}.`);
    if (!this.appended) this.fail("needs AppendedData, which the file lacks.");
    if (!Number.isInteger(offset) || offset < 0) this.fail("has no valid offset.");
    const bytes = this.appended.bytes.subarray(offset);
    if (this.appended.encoding === "base64") return base64Stream(bytes);
    let at = 0;
    return (length) => bytes.subarray(at, (at += length));
  }

  private inflate(stream: Stream, length: number, compressor: string): Uint8Array {
    if (compressor !== "vtkZLibDataCompressor") {
      this.fail(`is packed by ${quote(compressor)}. Save the file with zlib or no compression.`);
    }
    const [blocks, blockLength, lastLength] = this.header(stream, 3);
    const announced = (blocks - 1) * blockLength + (lastLength || blockLength);
    if (announced !== length || blocks < 1 || blockLength < 1) {
      this.fail(`has ${announced} bytes, but needs ${length}.`);
    }
    const packed = Array.from(this.header(stream, blocks), (size) => this.take(stream, size));
    const bytes = new Uint8Array(length);
    packed.forEach((block, i) => {
      const whole = inflateInto(block, bytes.subarray(i * blockLength, (i + 1) * blockLength));
      if (!whole) this.fail("has damaged compressed data.");
    });
    return bytes;
  }

  private header(stream: Stream, count: number): Float64Array {
    const type = this.settings.header_type ?? "UInt32";
    const header = this.numbers(this.take(stream, count * this.typeOf(type)[0]), type);
    if (!header.every((n) => Number.isSafeInteger(n) && n >= 0)) this.fail("has a damaged header.");
    return header;
  }

  private take(stream: Stream, length: number): Uint8Array {
    const bytes = stream(length);
    return bytes.length === length ? bytes : this.fail("ends too soon. Is the file cut short?");
  }

  private numbers(bytes: Uint8Array, type: string): Float64Array {
    const [size, get] = this.typeOf(type);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const littleEndian = this.settings.byte_order !== "BigEndian";
    return new Float64Array(bytes.length / size).map((_, i) => get(view, i * size, littleEndian));
  }

  private typeOf(type: string): [number, Getter] {
    return TYPES.get(type) ?? this.fail(`has the unknown type ${quote(type)}.`);
  }

  private fail(reason: string): never {
    throw new InputError(`The array ${this.label} ${reason}`, { file: this.file });
  }
}

/** Writers encode an array's header and its data together or apart, so padding may come midway. */
function base64Stream(text: Uint8Array): Stream {
  let [at, bits, bitCount] = [0, 0, 0];
  return (length) => {
    const bytes = new Uint8Array(Math.min(length, text.length - at));
    let filled = 0;
    while (filled < bytes.length && at < text.length) {
      const character = text[at++];
      if (character === 0x3d /* = */) bitCount = 0;
      else if (BASE64[character] >= 0) {
        bits = (bits << 6) | BASE64[character];
        bitCount += 6;
        if (bitCount >= 8) bytes[filled++] = bits >> (bitCount -= 8);
      } else if (character > 0x20) break;
    }
    return bytes.subarray(0, filled);
  };
}
