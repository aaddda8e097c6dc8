/** What a goal looks at in a monitor's result. The keys of the errors count from the goal. */
import { atKey, InputError, RunError } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import type { GoalSpec } from "../../case/keys/optimize.ts";
import { findUnit, inHertz, type Measure, SPECTRAL_KINDS, valueIn } from "../../case/units.ts";
import { formatQuantity } from "../../output/labels.ts";
import type { Result } from "../../run/result.ts";

export interface Reading {
  /** One at each frequency that counts: a real number, or a complex one's two parts. */
  values: number[][];
  unit: string;
  /** How many decibels make a factor of ten. */
  perDecade: 10 | 20;
  /** Whether `at` lies between two frequencies whose values differ much. */
  isRough?: boolean;
}

/** The share by which an end may lie outside the rows, and still be taken for the first or the last. */
const ROUND_OFF = 1e-9;

/** Of the largest size. A circular arc with such a chord is cut short by about 0.1%. */
const ROUGH = 0.1;

export function sizeOf(value: readonly number[]): number {
  return value.length === 1 ? value[0] : Math.hypot(value[0], value[1]);
}

export function readGoal(goal: GoalSpec, result: Result): Reading {
  const headings = atKey(["result"], () => headingsOf(goal.result, result));
  const parts = headings.map((heading) => result.columns[heading]);
  const rows = Array.from(parts[0], (_, row) => parts.map((part) => part[row]));
  const kind = { unit: result.units[headings[0]], perDecade: parts.length > 1 ? 20 : 10 } as const;
  const [axis] = result.axes;
  const where = result.columns[axis];
  const at = atKey(["at"], () => endsOf(goal, result.units[axis]));
  if (result.type === "resonances") {
    return { ...kind, values: [rows[modeOf(goal, result, at, kind)]] };
  }

  // Over points, directions and times, the largest counts.
  const peaks = new Map<number, number[]>();
  rows.forEach((value, row) => {
    const peak = peaks.get(where[row]);
    if (Number.isFinite(sizeOf(value)) && !(peak && sizeOf(peak) >= sizeOf(value)))
      peaks.set(where[row], value);
  });
  if (peaks.size === 0) throw new RunError(`"${result.name}" has no value of ${goal.result}.`);
  const curve = [...peaks].sort(([a], [b]) => a - b);
  const found = atKey(["at"], () => along(curve, at, result.units[axis]));
  if (axis === "t") found.values = [found.values.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a))];
  // The largest may move from one point to another, and its phase would then jump.
  else if (result.axes.length > 1) found.values = found.values.map((value) => [sizeOf(value)]);
  return { ...kind, ...found };
}

/** A limit or a place, in the unit of the column that it is compared with. */
export function inUnit(given: Measure, unit: string, perDecade?: number): number {
  const kind = given.unit?.kind;
  if (!kind) return given.magnitude;
  if (kind === "a ratio in decibels" && unit === "" && perDecade)
    return 10 ** (given.magnitude / perDecade);
  if (unit === "Hz" && SPECTRAL_KINDS.includes(kind)) return inHertz(given);
  const own = findUnit(unit);
  if (own?.kind === kind) return valueIn(own.size, given);
  throw new InputError(
    `This is ${kind}, but the column is ${unit ? `in ${unit}` : "a pure number"}.`,
  );
}

function headingsOf(name: string, { columns, axes, type }: Result): string[] {
  const headings = Object.keys(columns).filter(
    (one) => type === "resonances" || !axes.includes(one),
  );
  if (headings.includes(name)) return [name];
  if (headings.includes(`${name}_re`)) return [`${name}_re`, `${name}_im`];
  const names = [...new Set(headings.map((heading) => heading.replace(/_(re|im)$/, "")))];
  throw new InputError(`The monitor has no result "${name}". ${suggest(name, names)}`);
}

/** None, one place, or the two ends of a range in ascending order. */
function endsOf({ at }: GoalSpec, unit: string): number[] {
  const ends = !at ? [] : "from" in at ? [at.from, at.to] : [at];
  return ends.map((end) => inUnit(end, unit)).sort((a, b) => a - b);
}

/** The row of the mode that is nearest to `at`, or else to the value sought, or else the strongest. */
function modeOf(
  goal: GoalSpec,
  { name, columns }: Result,
  at: number[],
  { unit }: Pick<Reading, "unit">,
): number {
  const { f, amplitude } = columns;
  const modes = [...f.keys()].filter(
    (row) => at.length < 2 || (f[row] >= at[0] && f[row] <= at[1]),
  );
  if (modes.length === 0)
    throw new RunError(`"${name}" found no mode${at.length > 1 ? " in the goal's range" : ""}.`);
  const sought = goal.equal && atKey(["equal"], () => inUnit(goal.equal!, unit));
  const cost = (row: number): number => {
    if (at.length === 1) return Math.abs(f[row] - at[0]);
    return sought === undefined ? -amplitude[row] : Math.abs(columns[goal.result][row] - sought);
  };
  return modes.reduce((a, b) => (cost(b) < cost(a) ? b : a));
}

/** The values within a range, or the one at a place, by linear interpolation. */
function along(
  curve: [place: number, value: number[]][],
  at: number[],
  unit: string,
): Pick<Reading, "values" | "isRough"> {
  const [first, last] = [curve[0][0], curve.at(-1)![0]];
  const [from = first, to = at[0] ?? last] = at;
  const slack = ROUND_OFF * last;
  if (from < first - slack || to > last + slack) {
    const range = [...new Set([first, last])].map((end) => formatQuantity(end, unit, 6));
    throw new InputError(
      `The monitor has results only ${range.length > 1 ? "from" : "at"} ${range.join(" to ")}.`,
    );
  }
  const inside = curve.filter(([place]) => place >= from - slack && place <= to + slack);
  if (inside.length > 0) return { values: inside.map(([, value]) => value) };
  if (at.length > 1)
    throw new InputError("The monitor has no result within this range. Give it more.");

  const next = curve.findIndex(([place]) => place > from);
  const [[a, before], [b, after]] = [curve[next - 1], curve[next]];
  const changes = after.map((value, i) => value - before[i]);
  const largest = curve.reduce((most, [, value]) => Math.max(most, Math.hypot(...value)), 0);
  return {
    values: [before.map((value, i) => value + (changes[i] * (from - a)) / (b - a))],
    isRough: Math.hypot(...changes) > ROUGH * largest,
  };
}
