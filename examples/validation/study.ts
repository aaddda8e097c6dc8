/** What the studies have in common. Each file of studies/ exports one `Study` as `study`. */
import { type CaseOptions, createSimulation, type Summary } from "../../src/node/index.ts";
import type { Material } from "../../src/physics/material.ts";
import { resultsOf } from "../../src/run/result.ts";

/** A measured figure. */
export interface Finding {
  what: string;
  value: number;
  /** The bounds that it must keep. With neither, it is only reported. */
  atMost?: number;
  atLeast?: number;
  /** With "%", the value and its bounds are fractions, which are printed as percentages. */
  unit?: string;
}

/** A comparison with a closed form. The coarse version is for the tests, and takes seconds. */
export type Study = (options: { coarse: boolean }) => Promise<Finding[]>;

export function isBounded({ atMost, atLeast }: Finding): boolean {
  return (atMost ?? atLeast) !== undefined;
}

export function holds({ value, atMost = Infinity, atLeast = -Infinity }: Finding): boolean {
  return value <= atMost && value >= atLeast;
}

export function formatFinding(finding: Finding): string {
  const { what, value, atMost, atLeast, unit = "" } = finding;
  const show = (figure: number): string => {
    const shown = Number((unit === "%" ? 100 * figure : figure).toPrecision(3));
    const text = shown !== 0 && Math.abs(shown) < 1e-3 ? shown.toExponential() : shown;
    return `${text} ${unit}`.trim();
  };
  const bounds = [
    ...(atLeast === undefined ? [] : [`at least ${show(atLeast)}`]),
    ...(atMost === undefined ? [] : [`at most ${show(atMost)}`]),
  ];
  const verdict = holds(finding) ? "" : "  FAILED";
  return `${what.padEnd(64)} ${show(value).padStart(12)}  ${bounds.join(", ")}${verdict}`.trimEnd();
}

/** A table's columns, by their headings. */
type Table = Record<string, number[]>;

interface Outcome {
  summary: Summary;
  /** A monitor's table by its name, or a further one by NAME/KEY. */
  table(monitor: string): Table;
}

/** Runs a case to its end, in memory. */
export async function simulate(options: CaseOptions): Promise<Outcome> {
  const simulation = await createSimulation(options);
  try {
    await simulation.run();
    const results = resultsOf(simulation.recording);
    const table = (path: string): Table => {
      const [name, key] = path.split("/");
      const { columns } = key ? results[name].tables[key] : results[name];
      return Object.fromEntries(
        Object.entries(columns).map(([heading, all]) => [heading, [...all]]),
      );
    };
    return { summary: simulation.summary(), table };
  } finally {
    simulation.dispose();
  }
}

/** ‖actual − expected‖ / ‖expected‖ */
export function relativeL2(actual: number[], expected: number[]): number {
  return Math.hypot(...actual.map((value, i) => value - expected[i])) / Math.hypot(...expected);
}

/** max |actual − expected| */
export function largestGap(actual: number[], expected: number[]): number {
  return Math.max(...actual.map((value, i) => Math.abs(value - expected[i])));
}

/** max |actual / expected − 1| */
export function largestRelativeGap(actual: number[], expected: number[]): number {
  return Math.max(...actual.map((value, i) => Math.abs(value / expected[i] - 1)));
}

/** The material that a run fitted to a `library` or a `file` of this name. */
export function fittedMaterial({ monitors }: Summary, name: string): Material {
  const { fits } = monitors.materials as { fits: (Material & { name: string })[] };
  return { ...fits.find((fit) => fit.name === name)!, mu: 1 };
}
