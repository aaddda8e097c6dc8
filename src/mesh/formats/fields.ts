import type { Scanner } from "./scanner.ts";

/** The numbers of a format that has both a text form and a binary one. */
export interface Fields {
  int(): number;
  /** A count or an index, which may be wider than an `int`. */
  size(): number;
  real(): number;
  /** These enclose what the text form has on one line. */
  startRecord(): void;
  endRecord(): void;
}

interface BinaryLayout {
  littleEndian: boolean;
  sizeBytes: number;
  realBytes: number;
}

export function textFields(scanner: Scanner): Fields {
  return {
    int: () => scanner.integer(),
    size: () => scanner.integer(),
    real: () => scanner.number(),
    startRecord: () => scanner.startRecord(),
    endRecord: () => scanner.endRecord(),
  };
}

export function binaryFields(scanner: Scanner, layout: BinaryLayout): Fields {
  const { littleEndian, sizeBytes, realBytes } = layout;
  const { buffer, byteOffset, length } = scanner.bytes;
  const view = new DataView(buffer, byteOffset, length);
  return {
    int: () => view.getInt32(scanner.take(4), littleEndian),
    size: () =>
      sizeBytes === 4
        ? view.getInt32(scanner.take(4), littleEndian)
        : Number(view.getBigInt64(scanner.take(8), littleEndian)),
    real: () =>
      realBytes === 4
        ? view.getFloat32(scanner.take(4), littleEndian)
        : view.getFloat64(scanner.take(8), littleEndian),
    startRecord: () => {},
    endRecord: () => {},
  };
}

/** Reads the 32-bit 1 by which a binary file shows its byte order. */
export function readsLittleEndian(scanner: Scanner): boolean {
  const at = scanner.take(4);
  const bytes = scanner.bytes.subarray(at, at + 4).join("");
  if (bytes !== "1000" && bytes !== "0001") {
    scanner.fail("The mark of the byte order is damaged. Was a binary file copied as text?");
  }
  return bytes === "1000";
}
