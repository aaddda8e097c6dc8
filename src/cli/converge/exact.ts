/** `converge` for a case with an exact solution: its L² errors and their observed orders. */
import type { CaseOptions } from "../../case/schema.ts";
import { labelOf, precisionWarnings, type Variant } from "../../drivers/variants.ts";
import { createSimulation } from "../../node/solver.ts";
import { Z0 } from "../../physics/constants.ts";
import type { Errors, Norms } from "../../solver/solution.ts";
import type { Summary } from "../../solver/summary.ts";
import { printJson, printWarnings, table } from "../print.ts";
import { withProgressBar } from "../progress.ts";

interface Row extends Pick<Summary, "order" | "elements" | "unknowns" | "steps"> {
  /** Absent for a mesh file. */
  cells?: number;
  mesh?: string;
  errors: Errors;
  /** The observed orders against the row before, if that has the same degree. */
  rates?: Errors;
}

export async function compareWithExact(variants: Variant[], json?: boolean): Promise<void> {
  const rows: Row[] = [];
  const warnings = new Set(precisionWarnings(variants));
  printWarnings([...warnings]);
  for (const variant of variants) {
    const summary = await solve({ ...variant.options, monitors: [] }, labelOf(variant));
    printWarnings(summary.warnings.filter((warning) => !warnings.has(warning)));
    for (const warning of summary.warnings) warnings.add(warning);

    const { order, cells, mesh } = variant;
    const { elements, unknowns, steps } = summary;
    const row: Row = { order, cells, mesh, elements, unknowns, steps, errors: summary.errors! };
    if (rows.at(-1)?.order === order) row.rates = observedOrders(rows.at(-1)!, row);
    rows.push(row);
  }
  if (json) printJson({ rows, warnings: [...warnings] });
  else console.log(formatRows(rows));
}

async function solve(options: CaseOptions, label: string): Promise<Summary> {
  const simulation = await createSimulation(options);
  try {
    await withProgressBar(label, (onProgress) => simulation.run({ onProgress }));
    return simulation.summary();
  } finally {
    simulation.dispose();
  }
}

function observedOrders(coarse: Row, fine: Row): Errors {
  const refinement = fine.cells
    ? Math.log(fine.cells / coarse.cells!)
    : Math.log(fine.elements / coarse.elements) / 3;
  const between = (a: Norms, b: Norms): Norms => {
    const rate = (key: keyof Norms): number => Math.log(a[key] / b[key]) / refinement;
    return { E: rate("E"), H: rate("H"), curlE: rate("curlE"), curlH: rate("curlH") };
  };
  const postprocessed = between(coarse.errors.postprocessed, fine.errors.postprocessed);
  return { ...between(coarse.errors, fine.errors), postprocessed };
}

/** A table for the fields and one for their curls. H is scaled by Z0, to the size of E. */
function formatRows(rows: Row[]): string {
  const size = rows[0].cells ? "cells" : rows[0].mesh ? "elements" : undefined;
  const tables = [
    { keys: ["E", "H"] as const, names: ["E", "Z0 H"] },
    { keys: ["curlE", "curlH"] as const, names: ["curl E", "Z0 curl H"] },
  ].map(({ keys, names }) => {
    const lines = rows.map(({ order, errors, rates, ...row }) => [
      order,
      ...(size ? [row[size]!] : []),
      ...keys.flatMap((key, field) => [
        formatError(errors[key] * Z0 ** field, rates?.[key]),
        formatError(errors.postprocessed[key] * Z0 ** field, rates?.postprocessed[key]),
      ]),
    ]);
    const headings = names.flatMap((name) => [`${name} raw`, "postprocessed"]);
    return table([["order", ...(size ? [size] : []), ...headings], ...lines]);
  });
  const caption = `L² errors at the end${size ? ", with the observed order in brackets" : ""}.`;
  return [caption, ...tables].join("\n\n");
}

function formatError(error: number, rate?: number): string {
  return error.toExponential(3) + (Number.isFinite(rate) ? ` (${rate!.toFixed(2)})` : "");
}
