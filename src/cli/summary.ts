/** A run's summary as text. It ends on the errors, if there are any. */
import { QUANTITIES } from "../output/columns.ts";
import { headlineRows, steppingRows } from "../report/headlines.ts";
import type { Errors } from "../solver/solution.ts";
import type { Summary } from "../solver/summary.ts";
import { counted, duration, table, withUnit } from "./print.ts";

export function formatSummary(summary: Summary, out: string): string {
  const { stopped, backend, seconds, energy, errors } = summary;
  const clock = Object.entries(seconds).map(([part, value]) => `${part} ${duration(value)}`);
  const ranks = backend.ranks > 1 ? `${backend.ranks} ranks of ` : "";
  const rows = [
    ["Mesh", formatSize(summary)],
    ["Time", formatSteps(summary)],
    ...steppingRows(summary.stepping),
    ...(stopped ? [["Stopped", stopped]] : []),
    ["Clock", `${clock.join(", ")}, on ${ranks}${counted(backend.threads, "thread")}`],
    [
      "Energy",
      `${withUnit(energy.initial, "J")} at the start, ${withUnit(energy.final, "J")} at the end`,
    ],
    ...headlineRows(summary).map(([name, label, value]) => [name, `${label}: ${value}`]),
    ["Results", out],
  ];
  return errors ? `${table(rows)}\n\n${formatErrors(errors)}` : table(rows);
}

export function formatSize({
  elements,
  order,
  unknowns,
}: Pick<Summary, "elements" | "order" | "unknowns">): string {
  return `${counted(elements, "element")} of order ${order}, ${counted(unknowns, "unknown")}`;
}

export function formatSteps({
  steps,
  timeStep,
  time,
  passes,
}: Pick<Summary, "steps" | "timeStep" | "time" | "passes">): string {
  const [all, end] = [
    `${counted(steps, "step")} of ${withUnit(timeStep, "s")}`,
    withUnit(time, "s"),
  ];
  return passes ? `${all} for ${passes} driven ports, the last to ${end}` : `${all} to ${end}`;
}

function formatErrors(errors: Errors): string {
  const rows = QUANTITIES.map(({ name, label, normUnit }) => {
    const [raw, postprocessed] = [errors[name], errors.postprocessed[name]];
    const gain = postprocessed > 0 ? `${(raw / postprocessed).toFixed(1)}×` : "";
    return [label, raw.toExponential(3), postprocessed.toExponential(3), gain, normUnit];
  });
  return table([["L² error", "raw", "postprocessed", "gain", "unit"], ...rows]);
}
