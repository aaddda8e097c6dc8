/** The colours of the field, and the bar that explains them. */
import { byId } from "../dom.ts";
import type { Frame } from "../engine/protocol.ts";
import { number, prefixed } from "../format.ts";
import { FIELDS, type View } from "../view.ts";

/** Red, green and blue at even steps. Zero is dark, and lightness grows alike to either side. */
const COOL = [
  [14, 17, 28],
  [24, 58, 122],
  [30, 118, 204],
  [84, 190, 246],
  [214, 246, 255],
];
const WARM = [
  [14, 17, 28],
  [112, 32, 48],
  [208, 74, 40],
  [252, 160, 58],
  [255, 242, 196],
];

const LEVELS = 255;
const SIGNED = ramp([...COOL.toReversed(), ...WARM.slice(1)]);
const SIZE = ramp(WARM);

/** The scale ends at this many root mean squares, so that a hot spot cannot darken all else. */
const MOST_RMS = 3.5;

export class Colours {
  /** The slice as pixels. */
  readonly image = document.createElement("canvas");
  /** The scale only grows, so that a wave that fades is seen to fade. */
  private peak = 0;
  private shown = "";

  paint({ view, slice, values }: Frame, contrast: number): void {
    if (this.shown !== JSON.stringify(view)) this.peak = 0;
    this.shown = JSON.stringify(view);
    this.peak = Math.max(this.peak, rangeOf(values));
    const high = this.peak / 2 ** contrast || 1;
    const [low, palette] = view.component === "size" ? [0, SIZE] : [-high, SIGNED];
    const pixels = new Uint32Array(values.length);
    for (let i = 0; i < values.length; i++) {
      const share = Math.min(Math.max((values[i] - low) / (high - low), 0), 1);
      if (share >= 0) pixels[i] = palette[Math.round(share * (LEVELS - 1))];
    }
    put(this.image, pixels, slice.columns);
    put(byId("colours"), palette.toReversed(), 1);
    const { unit, factor } = prefixed(high, FIELDS[view.field].unit);
    byId("colour-high").textContent = number(high / factor, 2);
    byId("colour-low").textContent = number(low / factor, 2);
    byId("colour-label").textContent = `${labelOf(view)}\n${unit}`;
    byId("colour-bar").hidden = false;
  }
}

function labelOf({ field, component, solution }: View): string {
  const { label } = FIELDS[field];
  const name = { raw: label, postprocessed: `${label}*`, difference: `Δ${label}` }[solution];
  if (component === "size") return `|${name}|`;
  return label.includes(" ") ? `(${name})${component}` : `${name}${component}`;
}

function rangeOf(values: Float32Array): number {
  let [largest, squares, count] = [0, 0, 0];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    largest = Math.max(largest, Math.abs(value));
    squares += value * value;
    count++;
  }
  return Math.min(largest, MOST_RMS * Math.sqrt(squares / (count || 1)));
}

function ramp(stops: number[][]): Uint32Array<ArrayBuffer> {
  const bytes = new Uint8ClampedArray(4 * LEVELS).map((_, i) => {
    const place = ((i >> 2) * (stops.length - 1)) / (LEVELS - 1);
    const [from, to] = [Math.floor(place), Math.ceil(place)].map((at) => stops[at][i & 3] ?? 255);
    return from + (place % 1) * (to - from);
  });
  return new Uint32Array(bytes.buffer);
}

function put(canvas: HTMLCanvasElement, pixels: Uint32Array<ArrayBuffer>, width: number): void {
  const data = new ImageData(new Uint8ClampedArray(pixels.buffer), width);
  if (canvas.width !== width || canvas.height !== data.height) {
    Object.assign(canvas, { width, height: data.height });
  }
  canvas.getContext("2d")!.putImageData(data, 0, 0);
}
