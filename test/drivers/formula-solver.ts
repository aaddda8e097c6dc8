/** Stands in for the solver: the monitor `m` of a run is a closed form in its parameters. */
import { optimizeWith } from "../../src/drivers/optimize.ts";

export const BASE = {
  mesh: { box: { cells: 1 } },
  time: { end: 1 },
  monitors: [{ type: "energy", name: "m" }],
};

/** `columnsAt` gives the table from the parameters. A column may be one number, and `f` is 1 by default. */
export function formulaSolver(columnsAt, { type = "spectrum", axes = ["f"] } = {}) {
  return async ({ parameters }) => {
    const entries = Object.entries({ f: 1, ...(await columnsAt(parameters)) });
    const columns = Object.fromEntries(
      entries.map(([key, all]) => [key, Float64Array.from([all].flat())]),
    );
    const units = Object.fromEntries(entries.map(([key]) => [key, { f: "Hz", t: "s" }[key] ?? ""]));
    const m = { name: "m", type, columns, axes, units, tables: {}, plots: [] };
    return { summary: { warnings: [], energy: {} }, results: { m } };
  };
}

/** `vary` has each parameter's start and its bounds. */
export function optimizeFormula(columnsAt, vary, goals, { kind, run, ...more } = {}) {
  const each = (pick) =>
    Object.fromEntries(Object.entries(vary).map(([name, all]) => [name, pick(all)]));
  const optimize = {
    vary: each(([, ...bounds]) => bounds),
    goals: goals.map((goal) => ({ monitor: "m", ...goal })),
    ...more,
  };
  const options = { ...BASE, parameters: each(([start]) => start), optimize };
  return optimizeWith(formulaSolver(columnsAt, kind), options, run);
}

/** A line with an open stub L mm long, in ε = 2.87: S21 = 2/(2 + i tan βL), behind 12 mm of line. */
export function stub(L, frequencies) {
  const beta = (f) => (2 * Math.PI * f * Math.sqrt(2.87)) / 299792458e3;
  const parts = frequencies.map((f) => {
    const angle = Math.atan(Math.tan(beta(f) * L) / 2);
    const phase = -angle - 12 * beta(f);
    return [Math.cos(angle) * Math.cos(phase), Math.cos(angle) * Math.sin(phase)];
  });
  return { f: frequencies, S21_re: parts.map(([re]) => re), S21_im: parts.map(([, im]) => im) };
}

/** From −1 to 1. It jumps `count` times as x grows by 1, as the error of a mesh that follows x does. */
export function jumps(x, count) {
  return (Math.sin(Math.floor(x * count) * 12.9898) * 43758.5453) % 1;
}
