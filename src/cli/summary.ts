/** A run's summary as text. It ends on the errors, if there are any. */
import { headlines } from "../monitors/headlines.ts";
import type { Errors } from "../solver/solution.ts";
import type { Summary } from "../solver/summary.ts";
import { counted, duration, table, withUnit } from "./print.ts";

export function formatSummary(summary: Summary, out: string): string {
  const { steps, timeStep, time, stopped, backend, seconds, energy, monitors, errors } = summary;
  const clock = Object.entries(seconds).map(([part, value]) => `${part} ${duration(value)}`);
  const ranks = backend.ranks > 1 ? `${backend.ranks} ranks of ` : "";
  const rows = [
    ["Mesh", formatSize(summary)],
    ["Time", `${counted(steps, "step")} of ${withUnit(timeStep, "s")} to ${withUnit(time, "s")}`],
    ...(stopped ? [["Stopped", stopped]] : []),
    ["Clock", `${clock.join(", ")}, on ${ranks}${counted(backend.threads, "thread")}`],
    [
      "Energy",
      `${withUnit(energy.initial, "J")} at the start, ${withUnit(energy.final, "J")} at the end`,
    ],
    ...Object.entries(monitors).flatMap(([name, headline]) => headlineRows(name, headline)),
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

function formatErrors(errors: Errors): string {
  const names = { E: "E", H: "H", curlE: "curl E", curlH: "curl H" } as const;
  const rows = (Object.keys(names) as (keyof typeof names)[]).map((key) => {
    const [raw, postprocessed] = [errors[key], errors.postprocessed[key]];
    const gain = postprocessed > 0 ? `${(raw / postprocessed).toFixed(1)}×` : "";
    return [names[key], raw.toExponential(3), postprocessed.toExponential(3), gain];
  });
  return table([["L² error", "raw", "postprocessed", "gain"], ...rows]);
}

/** A line for each of a monitor's results, with its name on the first. */
function headlineRows(name: string, headline: unknown): string[][] {
  return headlines(headline).map((line, index) => [index === 0 ? name : "", line]);
}
