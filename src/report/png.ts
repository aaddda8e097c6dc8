/** PNG images that are stored, not compressed: for a report's few small ones, a compressor costs a page and a short run more than it saves. */
import { bytesOf, checksum } from "../solver/checksum.ts";
import { concatenate, toBytes } from "../solver/store.ts";

const SIGNATURE = Uint8Array.of(137, 80, 78, 71, 13, 10, 26, 10);

/** Eight bits for each pixel, which index a palette; no interlacing. */
const FORMAT = Uint8Array.of(8, 3, 0, 0, 0);

/** Colour 0 is transparent, which leaves this many. */
const LEVELS = 255;

/** Viridis, by van der Walt and Smith (CC0), at nine even stops. */
const STOPS = [
  0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725,
];

/** No figure has room for more pixels along a side, so larger images are thinned. */
const MOST_PIXELS = 512;

const PALETTE = palette();

type Share = (value: number) => number;

/** A data URL that shows values in colour by their shares from 0 to 1, with the first row at the bottom. */
export function colourImage(values: ArrayLike<number>, columns: number, share?: Share): string {
  return indexedImage(values, columns, PALETTE, Uint8Array.of(0), share);
}

/** The same in black, which is opaque at 0 and clear at 1. */
export function shadowImage(light: ArrayLike<number>, columns: number): string {
  const opacities = Uint8Array.from({ length: LEVELS + 1 }, (_, i) => (i ? LEVELS - i : 0));
  return indexedImage(light, columns, new Uint8Array(3 * (LEVELS + 1)), opacities);
}

function indexedImage(
  values: ArrayLike<number>,
  columns: number,
  colours: Uint8Array,
  opacities: Uint8Array,
  share: Share = Number,
): string {
  const rows = values.length / columns;
  const [width, height] = [columns, rows].map((count) => Math.min(count, MOST_PIXELS));
  // Each row begins with a zero, for "no filter". The array clamps what is too high, and stores NaN as 0.
  const pixels = new Uint8ClampedArray((width + 1) * height);
  const paintRow = (at: number, first: number): void => {
    for (let x = 0; x < width; x++) {
      const own = share(values[first + ((((x + 0.5) * columns) / width) | 0)]);
      pixels[at + x] = own < 0 ? 1 : 1 + own * (LEVELS - 1);
    }
  };
  for (let y = 0; y < height; y++)
    paintRow(y * (width + 1) + 1, columns * Math.floor(((height - y - 0.5) * rows) / height));
  const png = concatenate([
    SIGNATURE,
    chunk("IHDR", concatenate([bigEndian(width), bigEndian(height), FORMAT])),
    chunk("PLTE", colours),
    chunk("tRNS", opacities),
    chunk("IDAT", stored(bytesOf(pixels))),
    chunk("IEND", new Uint8Array()),
  ]);
  const text = inBlocks(png)
    .map((block) => Reflect.apply(String.fromCharCode, null, block))
    .join("");
  return `data:image/png;base64,${btoa(text)}`;
}

/** A zlib stream (RFC 1950) of blocks that are not compressed (RFC 1951, 3.2.4), with its Adler-32 sum. */
function stored(data: Uint8Array): Uint8Array {
  let [low, high] = [1, 0];
  for (let i = 0; i < data.length; i++) high += low += data[i];
  const blocks = inBlocks(data).flatMap((block, i, all) => {
    const [isLast, size] = [Number(i === all.length - 1), block.length];
    return [Uint8Array.of(isLast, size, size >> 8, ~size, ~size >> 8), block];
  });
  return concatenate([
    Uint8Array.of(0x78, 1),
    ...blocks,
    bigEndian(((high % 65521) << 16) | (low % 65521)),
  ]);
}

/** Each is short enough for a stored block, and for a list of arguments. */
function inBlocks(data: Uint8Array, size = 2 ** 14): Uint8Array[] {
  const length = Math.ceil(data.length / size);
  return Array.from({ length }, (_, i) => data.subarray(i * size, (i + 1) * size));
}

function palette(): Uint8Array {
  return new Uint8Array(3 * (LEVELS + 1)).map((_, i) => {
    const position = (Math.max(Math.floor(i / 3) - 1, 0) / (LEVELS - 1)) * (STOPS.length - 1);
    const stop = Math.min(Math.floor(position), STOPS.length - 2);
    const [from, to] = [stop, stop + 1].map((at) => (STOPS[at] >> (16 - 8 * (i % 3))) & 255);
    return Math.round(from + (position - stop) * (to - from));
  });
}

function chunk(type: string, data: Uint8Array): Uint8Array {
  const body = concatenate([toBytes(type), data]);
  return concatenate([bigEndian(data.length), body, bigEndian(checksum(body))]);
}

function bigEndian(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}
