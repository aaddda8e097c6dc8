/** The run's summary, as a list. */
import type { Errors, Summary } from "../src/index.ts";
import { byId, element } from "./dom.ts";
import { number, quantity } from "./format.ts";
import { FIELDS } from "./view.ts";

/** Of a list among a monitor's results. The download has all. */
const MOST_ITEMS = 8;

/** Errors and the monitors' results go out of date in a step, so they are shown only at rest. */
export function showFigures(summary?: Summary, atRest = false): void {
  fill("errors", atRest && summary?.errors ? errorRows(summary.errors) : []);
  fill("figures", summary ? [...(atRest ? findings(summary) : []), ...sizes(summary)] : []);
  byId("warnings").replaceChildren(...(summary?.warnings ?? []).map((text) => element("li", text)));
}

function fill(id: string, rows: string[][]): void {
  const items = rows.flatMap(([name, value]) => [element("dt", name), element("dd", value)]);
  byId(id).replaceChildren(...items);
}

function sizes({ elements, order, unknowns, timeStep, backend }: Summary): string[][] {
  return [
    ["Elements", `${elements.toLocaleString("en")} of order ${order}`],
    ["Unknowns", unknowns.toLocaleString("en")],
    ["Time step", quantity(timeStep, "s")],
    ["Threads", `${backend.threads}${crossOriginIsolated ? "" : ", as the page is not isolated"}`],
  ];
}

function errorRows(errors: Errors): string[][] {
  return (Object.keys(FIELDS) as (keyof typeof FIELDS)[]).map((field) => {
    const [raw, post] = [errors, errors.postprocessed].map((norms) => number(norms[field], 2));
    return [`L² error of ${FIELDS[field].label}`, `${raw} raw, ${post} postprocessed`];
  });
}

function findings({ monitors, stopped }: Summary): string[][] {
  return [
    ...Object.entries(monitors).map(([name, results]) => [name, describe(results)]),
    ...(stopped ? [["Stopped", stopped]] : []),
  ];
}

function describe(value: unknown): string {
  if (typeof value === "number") return number(value, 5);
  if (typeof value !== "object" || value === null) return String(value);
  if (!Array.isArray(value)) {
    const parts = Object.entries(value).map(([key, part]) => `${spaced(key)} ${describe(part)}`);
    const isNested = Object.values(value).some((part) => typeof part === "object");
    return parts.join(isNested ? "\n" : ", ");
  }
  const items = [
    ...value.slice(0, MOST_ITEMS).map(describe),
    ...(value.length > MOST_ITEMS ? ["…"] : []),
  ];
  return typeof value[0] === "object" ? `\n${items.join("\n")}` : items.join("; ");
}

/** "peak reflectance" for "peakReflectance". */
function spaced(key: string): string {
  return key.replace(/(?<=[a-z])[A-Z][a-z]*/g, (word) => ` ${word[1] ? word.toLowerCase() : word}`);
}
