/** The monitors that work in frequency. */
/* eslint @typescript-eslint/explicit-function-return-type: off -- a schema's type is its definition */
import * as z from "zod/mini";
import { InputError } from "../../base/errors.ts";
import {
  converted,
  count,
  described,
  nonNegative,
  nonZeroVector,
  positive,
  quantity,
  quantityThat,
  selector,
  vector,
} from "../values.ts";
import { contentKeys, nameKey, optional, planeKeys, timingKeys } from "./keys.ts";

const MOST_VALUES = 10_000;

/** One value, a list of them, or `count` that are evenly spaced from `from` to `to`. */
function values(value: typeof quantity, defaultCount: number) {
  const range = z.strictObject({ from: value, to: value, count: z.prefault(count, defaultCount) });
  const listed = z.readonly(z.array(value).check(z.minLength(1), z.maxLength(MOST_VALUES)));
  return z.union([
    converted(value, (one): readonly number[] => [one]),
    listed,
    converted(range, ({ from, to, count }): readonly number[] => {
      if (to <= from) throw new InputError('It must be greater than "from".', { key: ["to"] });
      if (count < 2 || count > MOST_VALUES) {
        throw new InputError(`It must be from 2 to ${MOST_VALUES}.`, { key: ["count"] });
      }
      return Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
    }),
  ]);
}

const index = quantityThat(
  (value) => Number.isInteger(value) && value >= 0,
  "a whole number, 0 or more",
);

const common = {
  ...nameKey,
  frequencies: described("In Hz: one, a list, or { from, to, count }.", values(positive, 101)),
  source: optional(
    "The source whose signal the results are divided by, counted from 0, or none.",
    z.union([z.enum(["none"]), index]),
  ),
  every: timingKeys.every,
  window: timingKeys.window,
};

const around = described("A closed surface round the body, by name or tag.", selector);

const band = converted(z.readonly(z.tuple([nonNegative, positive])), (given) => {
  if (given[0] < given[1]) return given;
  throw new InputError("Give the lower frequency first.");
});

export const spectralSchemas = [
  z.strictObject({
    type: described("The fields at a point against frequency.", z.literal("spectrum")),
    at: described("The point, in metres.", vector),
    ...common,
    ...contentKeys,
  }),
  z.strictObject({
    type: described("The fields on a plane at some frequencies.", z.literal("spectrum-plane")),
    ...planeKeys,
    ...common,
    ...contentKeys,
  }),
  z.strictObject({
    type: described("The power through a surface against frequency.", z.literal("flux")),
    surface: described("By name or tag.", selector),
    direction: optional("Which way counts as positive: outwards by default.", nonZeroVector),
    ...common,
  }),
  z.strictObject({
    type: described("A plane wave's reflected and transmitted power.", z.literal("transmission")),
    front: optional("A surface across the wave, before the structure.", selector),
    back: optional("A surface across the wave, behind the structure.", selector),
    ...common,
  }),
  z.strictObject({
    type: described(
      "Scattering, absorption, extinction and echo areas.",
      z.literal("cross-section"),
    ),
    surface: around,
    ...common,
  }),
  z.strictObject({
    type: described("The radiated or scattered field against angle.", z.literal("far-field")),
    surface: around,
    theta: described(
      "Degrees from the z axis.",
      z.prefault(values(quantity, 91), { from: 0, to: 180 }),
    ),
    phi: described("Degrees about z from the x axis.", z.prefault(values(quantity, 91), [0, 90])),
    ...common,
  }),
  z.strictObject({
    type: described(
      "The frequency and Q of the modes that ring at a point.",
      z.literal("resonances"),
    ),
    at: described("The point, in metres.", vector),
    band: described("The lowest and the highest frequency to look for, in Hz.", band),
    start: optional(
      "When to begin, in seconds: by default, once the sources have ended.",
      nonNegative,
    ),
    ...nameKey,
  }),
] as const;
