/** `sweep`: the values of the parameters at which a case is run. */
import * as z from "zod/mini";
import { InputError } from "../../base/errors.ts";
import { parameterOf } from "../parameters.ts";
import { type Measure, valueIn } from "../units.ts";
import { converted, count, list, numberOrText } from "../values.ts";

/** Values for some of a case's parameters, by their names. */
export type Point = Readonly<Record<string, Measure>>;

const MOST_POINTS = 10_000;

/** A number of any kind, with or without a unit. */
export const anyMeasure = converted(numberOrText, (given): Measure => {
  const { magnitude, unit } = parameterOf(given);
  return { magnitude, unit };
});

/** The magnitudes of two ends, in the unit of the first. */
export function inOneUnit(first: Measure, second: Measure): [number, number] {
  if (first.unit?.kind !== second.unit?.kind) {
    throw new InputError("Give both ends a unit of the same kind, or neither.");
  }
  const ends: [number, number] = [first.magnitude, valueIn(first.unit?.size ?? 1, second)];
  if (ends[0] === ends[1]) throw new InputError("The two ends must differ.");
  return ends;
}

const range = converted(z.strictObject({ from: anyMeasure, to: anyMeasure, count }), (given) => {
  const [from, to] = inOneUnit(given.from, given.to);
  const last = given.count - 1;
  if (last < 1 || last >= MOST_POINTS) {
    throw new InputError(`It must be from 2 to ${MOST_POINTS}.`, { key: ["count"] });
  }
  // Rounded to the ends' digits, so that 0.3 is not 0.30000000000000004, nor 0 some 1e-17.
  const decimals = 12 - Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to))));
  return Array.from({ length: given.count }, (_, i) => ({
    magnitude: rounded(from + ((to - from) * i) / last, decimals),
    unit: given.from.unit,
  }));
});

export function rounded(value: number, decimals: number): number {
  return Number(`${Math.round(value * 10 ** decimals)}e${-decimals}`);
}

const values = z.union([
  converted(anyMeasure, (one) => [one]),
  list(anyMeasure).check(z.minLength(1)),
  range,
]);

/** Every combination. The last parameter changes fastest. */
const grid = converted(z.record(z.string(), values), (axes): readonly Point[] => {
  const size = Object.values(axes).reduce((product, { length }) => product * length, 1);
  if (size > MOST_POINTS) {
    throw new InputError(`This grid has ${size} points, and a sweep may have ${MOST_POINTS}.`);
  }
  return Object.entries(axes).reduce<Point[]>(
    (points, [name, all]) =>
      points.flatMap((point) => all.map((one) => ({ ...point, [name]: one }))),
    [{}],
  );
});

export const sweepSchema = z.union([
  list(z.record(z.string(), anyMeasure)).check(z.minLength(1)),
  grid,
]);
