import type { Axis } from "../solver/plot.ts";
import { formatNumber, prefixed } from "../output/labels.ts";

/** An axis fitted to its values. */
export interface Scale {
  /** With the unit of the ticks. */
  label: string;
  ticks: { share: number; text: string }[];
  /** Where a value lies, from 0 to 1. Not finite if it cannot be drawn. */
  share(value: number): number;
  /** A value in the unit of the ticks, to a ten-thousandth of the axis or better. */
  read(value: number): string;
  /** For the pointer: the quantity, the unit of the ticks, the values at both ends, and whether it is logarithmic. */
  key: [label: string, unit: string, low: number, high: number, logarithmic?: boolean];
}

const MOST_DECADES = 14;

/** Values within this share of each other are drawn as constant: ticks between them would need too many digits. */
const CONSTANT = 1e-7;

/** Below this a value is drawn as zero, since a step between ticks could underflow. */
const SMALLEST = 1e-290;

/** The lowest and highest values that the axis can show. */
export function extent(axis: Axis, lists: ArrayLike<number>[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  const least = axis.logarithmic ? 0 : -Infinity;
  for (const values of lists) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value < low && value > least) low = value;
      if (value > high && value < Infinity) high = value;
    }
  }
  if (low > high) return axis.logarithmic ? [1, 10] : [0, 1];
  return [low, high];
}

/** A scale with up to about `most` ticks. `padded` leaves room around the values. */
export function fitScale(
  axis: Axis,
  range: readonly [number, number],
  { most, padded = false }: { most: number; padded?: boolean },
): Scale {
  if (axis.logarithmic) return logarithmicScale(axis, range, most);
  const size = Math.max(Math.abs(range[0]), Math.abs(range[1]));
  const spread = range[1] - range[0];
  const isConstant = spread <= CONSTANT * size || size < SMALLEST;
  const margin = isConstant ? (size < SMALLEST ? 1 : size / 10) : padded ? spread / 25 : 0;
  const [low, high] = [range[0] - margin, range[1] + margin];
  const share = (value: number): number => (value - low) / (high - low);
  const { unit, factor } = prefixed(size, axis.unit);
  const step = roundStep((high - low) / most);
  const named =
    axis.ticks ??
    multiples(step, low, high).map((at) => ({ at, text: formatNumber(at / factor, 12) }));
  const ticks = named.map(({ at, text }) => ({ share: share(at), text }));
  const digits = 4 + Math.max(Math.round(Math.log10(size / (high - low))), 0);
  return {
    label: withUnit(axis.label, unit),
    ticks,
    share,
    read: (value) => (value / factor).toPrecision(digits),
    key: [axis.label, unit, low / factor, high / factor],
  };
}

function logarithmicScale(axis: Axis, range: readonly [number, number], most: number): Scale {
  const high = Math.ceil(Math.log10(Math.max(range[1], SMALLEST)));
  const low = Math.max(Math.min(Math.floor(Math.log10(range[0])), high - 1), high - MOST_DECADES);
  const share = (value: number): number =>
    value > 0 ? Math.max((Math.log10(value) - low) / (high - low), 0) : NaN;
  const ticks = multiples(Math.ceil((high - low) / most), low, high).map((power) => ({
    share: share(10 ** power),
    text: `1e${power}`,
  }));
  const { label, unit = "" } = axis;
  const key: Scale["key"] = [label, unit, low, high, true];
  return {
    label: withUnit(label, unit),
    ticks,
    share,
    read: (value) => value.toExponential(3),
    key,
  };
}

/** The least of 1, 2, 5, 10, 20, … times a power of ten that is at least `least`. */
function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((digit) => digit * decade >= least) ?? 10);
}

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-6);
  const length = Math.floor(high / step + 1e-6) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

function withUnit(label: string, unit?: string): string {
  return unit ? `${label} (${unit})` : label;
}
