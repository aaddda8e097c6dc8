/** Lists and ranges of values, above all of frequencies. */
/* eslint @typescript-eslint/explicit-function-return-type: off -- a schema's type is its definition */
import * as z from "zod/mini";
import { InputError } from "../base/errors.ts";
import type { Frequencies } from "../output/frequency-axis.ts";
import { C0 } from "../physics/constants.ts";
import { inHertz, type Measure, SPECTRAL_KINDS, valueIn } from "./units.ts";
import { converted, count, measure, type quantity } from "./values.ts";

const MOST_VALUES = 10_000;

/** Ends that differ by this factor, of which one alone has a unit, are taken for a slip. */
const UNLIKELY_SPAN = 1e5;

export type { Frequencies };

/** One value, a list of them, or `count` that are evenly spaced from `from` to `to`. */
export function valueList(value: typeof quantity, defaultCount: number) {
  return oneOrMany(
    value,
    defaultCount,
    (values): readonly number[] => values,
    (from, to, count) => evenlySpaced(from, to, count),
  );
}

/**
 * The same for frequencies. A range of wavelengths or energies may run either way, is even in what
 * it is written in, and comes out in ascending frequency.
 */
export function frequencyList(defaultCount: number) {
  return oneOrMany(spectral(false), defaultCount, inFrequencies, (from, to, count) => {
    const ends = band(from, to, ["to"]);
    const { writtenAs } = ends;
    if (!writtenAs) return evenlySpaced(ends[0], ends[1], count);
    if (writtenAs === "energy")
      return Object.assign(evenlySpaced(ends[0], ends[1], count), { writtenAs });
    const [shortest, longest] = [from, to].map((end) => valueIn(1, end)).sort((a, b) => a - b);
    const wavelengths = evenlySpaced(shortest, longest, count).reverse();
    return Object.assign(
      wavelengths.map((wavelength) => C0 / wavelength),
      { writtenAs },
    );
  });
}

/** The lowest and the highest frequency, of which the lowest may be 0. */
export const frequencyBand = converted(
  z.readonly(z.tuple([spectral(true), spectral(false)])),
  ([from, to]) => band(from, to, []) as Frequencies & readonly [number, number],
);

function spectral(mayBeZero: boolean) {
  return converted(measure(SPECTRAL_KINDS), (given) => {
    const hertz = inHertz(given);
    if (Number.isFinite(hertz) && (hertz > 0 || (mayBeZero && hertz === 0))) return given;
    const demand = mayBeZero && !given.unit ? "0 or more" : "greater than 0";
    throw new InputError(`It must be ${demand}, not ${given.magnitude}.`);
  });
}

function oneOrMany<Value extends z.ZodMiniType, Result>(
  value: Value,
  defaultCount: number,
  listed: (values: readonly z.output<Value>[]) => Result,
  spaced: (from: z.output<Value>, to: z.output<Value>, count: number) => Result,
) {
  const range = z.strictObject({ from: value, to: value, count: z.prefault(count, defaultCount) });
  return z.union([
    converted(value, (one) => listed([one])),
    converted(z.readonly(z.array(value).check(z.minLength(1), z.maxLength(MOST_VALUES))), listed),
    converted(range, (given) => {
      const { from, to, count } = given as Record<"from" | "to", z.output<Value>> & {
        count: number;
      };
      return spaced(from, to, count);
    }),
  ]);
}

function evenlySpaced(from: number, to: number, count: number): number[] {
  if (to <= from) throw new InputError('It must be greater than "from".', { key: ["to"] });
  if (count < 2 || count > MOST_VALUES) {
    throw new InputError(`It must be from 2 to ${MOST_VALUES}.`, { key: ["count"] });
  }
  return Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
}

function inFrequencies(measures: readonly Measure[]): Frequencies {
  const hertz = measures.map(inHertz);
  const areAll = (kind: string): boolean => measures.every(({ unit }) => unit?.kind === kind);
  if (areAll("a length")) return Object.assign(hertz, { writtenAs: "wavelength" as const });
  return areAll("a photon energy") ? Object.assign(hertz, { writtenAs: "energy" as const }) : hertz;
}

/** The two ends in ascending frequency. Only wavelengths and energies are put in order. */
function band(from: Measure, to: Measure, key: string[]): Frequencies {
  const [first, second] = [from, to].map(inHertz);
  if (!from.unit && to.unit && first > 0 && second > UNLIKELY_SPAN * first) {
    const { magnitude } = from;
    throw new InputError(
      `A bare ${magnitude} is in Hz. Give both ends a unit, as in ${magnitude} ${to.unit.symbol}.`,
    );
  }
  const mayTurn = [from, to].some(({ unit }) => unit && unit.kind !== "a frequency");
  if (first < second) return inFrequencies([from, to]);
  if (mayTurn && second < first) return inFrequencies([to, from]);
  const reason =
    key.length > 0 ? 'It must be greater than "from".' : "Give the lower frequency first.";
  throw new InputError(first === second ? "The two ends must differ." : reason, { key });
}
