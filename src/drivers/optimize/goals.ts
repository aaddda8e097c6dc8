/** How well a run meets the goals, as one merit for the search and in words for the user. */
import { atKey, InputError } from "../../base/errors.ts";
import type { GoalSpec } from "../../case/keys/optimize.ts";
import type { Measure } from "../../case/units.ts";
import { formatNumber, formatPercent, formatQuantity } from "../../output/labels.ts";
import type { Vector } from "./quadratic.ts";
import { inUnit, type Reading, sizeOf } from "./reading.ts";

/** How a run did on one goal. */
export interface GoalResult {
  /** Such as "s: S11 from 2 GHz to 3 GHz below -15 dB". */
  goal: string;
  /** The worst over the goal's frequencies, in SI units or as a plain ratio. */
  value: number;
  unit: string;
  /** The same for people, such as "-17.2 dB". */
  text: string;
  /** Absent for an `aim`, which has no limit. */
  met?: boolean;
}

const WITHIN = 1e-3;

/** What missing a limit by some share costs, against gaining that share in an aim. */
const PENALTY = 10;

/** With an aim, the search keeps this share inside the limits, so that its end does not just miss one. */
const MARGIN = 5e-4;

/** A goal, with what its readings so far say of its unit and its size. */
export class Goal {
  readonly #limit: number;
  readonly #scale: number;
  /** Whether the runs differ in their frequencies, so that only their worst values can be compared. */
  readonly #isRagged: boolean;

  /** The keys of its errors count from the goal. */
  constructor(
    readonly spec: GoalSpec,
    private readonly readings: readonly Reading[],
  ) {
    const [{ unit, perDecade, values }] = readings;
    const key = (["below", "above", "equal"] as const).find((one) => spec[one]);
    this.#limit = key ? atKey([key], () => limitOf(spec[key]!, key, unit, perDecade)) : 0;
    const sizes = readings.map((one) => Math.abs(this.#worst(one.values.map(sizeOf))));
    this.#scale = Math.abs(this.#limit) || Math.max(...sizes) || 1;
    this.#isRagged = readings.some((one) => one.values.length !== values.length);
  }

  /** The numbers that the search models. */
  responses({ values }: Reading): number[] {
    return this.#isRagged ? [this.#worst(values.map(sizeOf))] : values.flat();
  }

  /** For an aim, what is to be made least. For a limit, the share by which it is missed: below 0 if it is met. */
  cost(responses: Vector): number {
    const { aim, below, equal, within = WITHIN, weight = 1 } = this.spec;
    const excess = (this.#valueOf(responses) - this.#limit) / this.#scale;
    if (equal) return Math.abs(excess) - within;
    return weight * (below || aim === "least" ? excess : -excess);
  }

  result(reading: Reading): GoalResult {
    const { spec } = this;
    const responses = this.responses(reading);
    const value = this.#valueOf(responses);
    const limit = spec.below ?? spec.above ?? spec.equal;
    const { unit, perDecade } = reading;
    const inDecibels = limit ? limit.unit?.symbol === "dB" : unit === "" && perDecade === 20;
    return {
      goal: describe(spec),
      value,
      unit,
      text: inDecibels
        ? `${formatNumber(perDecade * Math.log10(value))} dB`
        : formatQuantity(value, unit, 6),
      ...(limit && { met: this.cost(responses) <= 0 }),
    };
  }

  #valueOf(responses: Vector): number {
    if (this.#isRagged || this.readings[0].values[0].length === 1) return this.#worst(responses);
    const sizes = [];
    for (let i = 0; i < responses.length; i += 2)
      sizes.push(Math.hypot(responses[i], responses[i + 1]));
    return this.#worst(sizes);
  }

  #worst(values: Vector): number {
    const { aim, below, equal } = this.spec;
    if (!equal) return (below || aim === "least" ? Math.max : Math.min)(...values);
    return values.reduce((a, b) => (Math.abs(b - this.#limit) > Math.abs(a - this.#limit) ? b : a));
  }
}

/** From each goal's cost. With limits alone it is the worst miss, and otherwise the aims' sum with a penalty for that. */
export function meritOf(goals: readonly Goal[], costs: readonly number[]): number {
  const aims = costs.filter((_, i) => goals[i].spec.aim);
  const miss = Math.max(...costs.filter((_, i) => !goals[i].spec.aim));
  if (aims.length === 0) return miss;
  const weights = goals.reduce((sum, { spec }) => sum + (spec.aim ? (spec.weight ?? 1) : 0), 0);
  return aims.reduce((a, b) => a + b) / weights + PENALTY * Math.max(miss + MARGIN, 0);
}

function limitOf(given: Measure, key: string, unit: string, perDecade: number): number {
  if (key !== "equal" && unit === "Hz" && given.unit?.kind === "a length") {
    throw new InputError("A longer wavelength is a lower frequency. Give this limit in Hz.");
  }
  return inUnit(given, unit, perDecade);
}

function describe({ monitor, result, at, aim, below, above, equal, within }: GoalSpec): string {
  const show = ({ magnitude, unit }: Measure): string =>
    `${formatNumber(magnitude, 7)} ${unit?.symbol ?? ""}`.trim();
  const words = [
    `${monitor}:`,
    aim,
    result,
    at && ("from" in at ? `from ${show(at.from)} to ${show(at.to)}` : `at ${show(at)}`),
    below && `below ${show(below)}`,
    above && `above ${show(above)}`,
    equal && `within ${formatPercent(within ?? WITHIN)} of ${show(equal)}`,
  ];
  return words.filter(Boolean).join(" ");
}
