import type { Command } from "commander";
import { InputError } from "../base/errors.ts";
import type { Vec3 } from "../base/vector.ts";
import { validate } from "../case/issues.ts";
import { type CaseOptions, caseSchema } from "../case/schema.ts";
import { createSimulation } from "../node/solver.ts";
import { Z0 } from "../physics/constants.ts";
import { MAX_ORDER } from "../physics/problem.ts";
import type { Errors, Norms } from "../solver/solution.ts";
import type { Summary } from "../solver/summary.ts";
import {
  type CaseFlags,
  jsonOption,
  listOf,
  readFlaggedCase,
  setOption,
  threadsOption,
  wholeNumber,
} from "./arguments.ts";
import { printJson, printWarnings, table } from "./print.ts";
import { withProgressBar } from "./progress.ts";

interface ConvergeFlags extends CaseFlags {
  orders: number[];
  cells?: number[];
}

interface Row extends Pick<Summary, "order" | "elements" | "unknowns" | "steps"> {
  /** Absent for a mesh file. */
  cells?: number;
  errors: Errors;
  /** The observed orders against the row before, if that has the same degree. */
  rates?: Errors;
}

const DEFAULT_CELLS = [4, 6, 8];

export function addConverge(program: Command): void {
  program
    .command("converge")
    .description("print the errors and observed orders of a case with an exact solution")
    .argument("<case>", 'a YAML or JSON case file with the key "exact"')
    .option("--orders <list>", "polynomial degrees", listOf(wholeNumber(0, MAX_ORDER)), [1, 2, 3])
    .option(
      "--cells <list>",
      `cells along the box (default: ${DEFAULT_CELLS})`,
      listOf(wholeNumber(1)),
    )
    .addOption(threadsOption())
    .addOption(setOption())
    .addOption(jsonOption())
    .action(converge);
}

async function converge(file: string, flags: ConvergeFlags): Promise<void> {
  const options = readFlaggedCase(file, flags);
  const { mesh, exact } = validate(caseSchema, options);
  if (!exact) {
    throw new InputError('Errors need a solution to be measured against. Add the key "exact".', {
      file,
    });
  }
  if (flags.cells && !mesh.box) {
    throw new InputError('--cells needs "mesh.box". With a mesh file, give only --orders.', {
      file,
    });
  }

  const rows: Row[] = [];
  const warnings = new Set<string>();
  for (const order of flags.orders) {
    let coarser: Row | undefined;
    for (const cells of mesh.box ? (flags.cells ?? DEFAULT_CELLS) : [undefined]) {
      const changes = cells ? [`mesh.box.cells=[${refined(mesh.box!.cells, cells)}]`] : [];
      const set = [...(flags.set ?? []), `order=${order}`, "monitors=null", ...changes];
      const label = cells ? `Order ${order}, ${cells} cells` : `Order ${order}`;
      const summary = await solve(readFlaggedCase(file, { ...flags, set }), label);
      printWarnings(summary.warnings.filter((warning) => !warnings.has(warning)));
      for (const warning of summary.warnings) warnings.add(warning);

      const { elements, unknowns, steps } = summary;
      const row: Row = { order, cells, elements, unknowns, steps, errors: summary.errors! };
      if (coarser) row.rates = observedOrders(coarser, row);
      rows.push((coarser = row));
    }
  }
  if (flags.json) printJson({ rows, warnings: [...warnings] });
  else console.log(formatRows(rows));
}

/** `count` cells along the axis that has most, and the others in proportion. */
function refined(cells: number | Vec3, count: number): number[] {
  const counts = typeof cells === "number" ? [cells, cells, cells] : cells;
  return counts.map((along) => Math.max(1, Math.round((along * count) / Math.max(...counts))));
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
  const refinement = Math.log(fine.cells! / coarse.cells!);
  const between = (a: Norms, b: Norms): Norms => {
    const rate = (key: keyof Norms): number => Math.log(a[key] / b[key]) / refinement;
    return { E: rate("E"), H: rate("H"), curlE: rate("curlE"), curlH: rate("curlH") };
  };
  const postprocessed = between(coarse.errors.postprocessed, fine.errors.postprocessed);
  return { ...between(coarse.errors, fine.errors), postprocessed };
}

/** A table for the fields and one for their curls. H is scaled by Z0, to the size of E. */
function formatRows(rows: Row[]): string {
  const hasCells = rows[0].cells !== undefined;
  const tables = [
    { keys: ["E", "H"] as const, names: ["E", "Z0 H"] },
    { keys: ["curlE", "curlH"] as const, names: ["curl E", "Z0 curl H"] },
  ].map(({ keys, names }) => {
    const lines = rows.map(({ order, cells, errors, rates }) => [
      order,
      ...(hasCells ? [cells!] : []),
      ...keys.flatMap((key, field) => [
        formatError(errors[key] * Z0 ** field, rates?.[key]),
        formatError(errors.postprocessed[key] * Z0 ** field, rates?.postprocessed[key]),
      ]),
    ]);
    const headings = names.flatMap((name) => [`${name} raw`, "postprocessed"]);
    return table([["order", ...(hasCells ? ["cells"] : []), ...headings], ...lines]);
  });
  const caption = `L² errors at the end${hasCells ? ", with the observed order in brackets" : ""}.`;
  return [caption, ...tables].join("\n\n");
}

function formatError(error: number, rate?: number): string {
  return error.toExponential(3) + (Number.isFinite(rate) ? ` (${rate!.toFixed(2)})` : "");
}
