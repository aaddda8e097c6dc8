/** The axes and the units of the monitors' columns, by their headings. */
import { QUANTITIES } from "../output/columns.ts";

const AXES = ["t", "f", "x", "y", "z", "theta", "phi", "m", "n", "port"];

/** Headings, their unit, and the power of the fields that they go as. All others are pure numbers. */
const UNITS: [heading: RegExp, unit: string, power?: number][] = [
  [/^t$/, "s"],
  [/^f$/, "Hz"],
  [/^[xyz]$/, "m"],
  [/^(theta[RT]?|phi)$/, "°"],
  ...QUANTITIES.flatMap(({ name, unit, normUnit }): typeof UNITS => [
    [new RegExp(`^${name}[xyz](_|$)`), unit, 1],
    [new RegExp(`^${name}(_pp)?$`), normUnit],
  ]),
  [/^E(theta|phi|left|right)_/, "V", 1],
  [/^amplitude$/, "V/m"],
  [/^energy$/, "J"],
  [/^power$/, "W", 2],
  [/^intensity$/, "W/sr", 2],
  [/^(scattering|absorption|extinction|rcs)$/, "m²"],
];

/** The leading columns that say where a row was taken. */
export function axesOf(headings: readonly string[]): string[] {
  const count = headings.findIndex((heading) => !AXES.includes(heading));
  return headings.slice(0, count < 0 ? undefined : count);
}

/** `isRaw`: of transforms that were not divided by a signal's, so that each field is times seconds. */
export function unitOf(heading: string, isRaw = false): string {
  const [, unit = "", power = 0] = UNITS.find(([pattern]) => pattern.test(heading)) ?? [];
  return isRaw ? unit + ["", "·s", "·s²"][power] : unit;
}
