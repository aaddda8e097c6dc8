/** `optimize`: the parameters that may vary, and the goals for the monitors' results. */
import * as z from "zod/mini";
import { InputError } from "../../base/errors.ts";
import { converted, count, described, list, positive, quantityThat } from "../values.ts";
import { anyMeasure, inOneUnit } from "./sweep.ts";

const DEMANDS = ["aim", "below", "above", "equal"] as const;

const bounds = converted(z.readonly(z.tuple([anyMeasure, anyMeasure])), ([first, second]) => {
  const [low, high] = inOneUnit(first, second).sort((a, b) => a - b);
  return { low, high, unit: first.unit };
});

const goalKeys = z.strictObject({
  monitor: described("The monitor's name.", z.string()),
  result: described("One of its columns, or a complex one such as S21 for its size.", z.string()),
  at: described(
    "A frequency or a time, or a range of them.",
    z.optional(z.union([anyMeasure, z.strictObject({ from: anyMeasure, to: anyMeasure })])),
  ),
  aim: z.optional(z.enum(["least", "greatest"])),
  below: z.optional(anyMeasure),
  above: z.optional(anyMeasure),
  equal: z.optional(anyMeasure),
  within: described(
    'The share by which it may miss "equal": 0.1% by default.',
    z.optional(positive),
  ),
  weight: described('How much an "aim" counts among others: 1 by default.', z.optional(positive)),
});

const goal = converted(goalKeys, (given) => {
  if (DEMANDS.filter((key) => given[key] !== undefined).length !== 1) {
    throw new InputError('Give one of "aim", "below", "above" and "equal".');
  }
  for (const [key, demand] of [
    ["within", "equal"],
    ["weight", "aim"],
  ] as const) {
    if (given[key] !== undefined && given[demand] === undefined)
      throw new InputError(`It goes only with "${demand}".`, { key: [key] });
  }
  return given;
});

export const optimizeSchema = z.strictObject({
  vary: described(
    "The lowest and the highest value of each parameter.",
    z.record(z.string(), bounds),
  ),
  goals: list(goal).check(z.minLength(1)),
  maxRuns: described("30 for each parameter by default.", z.optional(count)),
  tolerance: described(
    "The share of its range to which each parameter is found.",
    z.prefault(
      quantityThat((value) => value >= 1e-8 && value <= 0.1, "from 1e-8 to 0.1"),
      1e-3,
    ),
  ),
});

export type GoalSpec = z.output<typeof goal>;
export type Bounds = z.output<typeof bounds>;
