import { resolve } from "node:path";
import type { Command } from "commander";
import { InputError } from "../base/errors.ts";
import { validate } from "../case/issues.ts";
import { caseSchema } from "../case/schema.ts";
import { type Sequence, type Variant, variantsOf } from "../drivers/variants.ts";
import { MAX_ORDER } from "../physics/problem.ts";
import {
  type CaseFlags,
  jsonOption,
  listOf,
  readFlaggedCase,
  setOption,
  threadsOption,
  wholeNumber,
} from "./arguments.ts";
import { compareWithExact } from "./converge/exact.ts";
import { followResults } from "./converge/results.ts";

interface ConvergeFlags extends CaseFlags, Partial<Sequence> {}

const DEFAULT_ORDERS = [1, 2, 3];
const DEFAULT_CELLS = [4, 6, 8];

export function addConverge(program: Command): void {
  program
    .command("converge")
    .description("run a case at several orders or on several meshes, and print its errors")
    .argument("<case>", "a YAML or JSON case file")
    .option(
      "--orders <list>",
      `polynomial degrees (default: ${DEFAULT_ORDERS})`,
      listOf(wholeNumber(0, MAX_ORDER)),
    )
    .option(
      "--cells <list>",
      `cells along the box (default with "exact": ${DEFAULT_CELLS})`,
      listOf(wholeNumber(1)),
    )
    .option("--meshes <files...>", "mesh files to take the case's place, the coarsest first")
    .addOption(threadsOption())
    .addOption(setOption())
    .addOption(jsonOption())
    .action(converge);
}

async function converge(file: string, flags: ConvergeFlags): Promise<void> {
  const { mesh, order, exact } = validate(caseSchema, readFlaggedCase(file, flags));
  const { cells, meshes, json } = flags;
  if (cells && meshes) throw new InputError("Give --cells or --meshes, not both.");
  if (cells && !mesh.box) {
    throw new InputError('--cells needs "mesh.box". Give --orders, or --meshes.', { file });
  }
  const variants = (sequence: Sequence): Variant[] =>
    variantsOf(
      (changes) => readFlaggedCase(file, { ...flags, set: [...(flags.set ?? []), ...changes] }),
      sequence,
      resolve,
    );
  if (exact) {
    const usual = {
      orders: DEFAULT_ORDERS,
      cells: mesh.box && !meshes ? DEFAULT_CELLS : undefined,
    };
    return compareWithExact(variants({ ...usual, ...flags }), json);
  }

  const meshCount = (cells ?? meshes)?.length ?? 1;
  const orders = flags.orders ?? (meshCount > 1 ? [order] : DEFAULT_ORDERS);
  if (orders.length > 1 === meshCount > 1) {
    const reason =
      'Without "exact", results are compared from run to run. Give several orders on one mesh, ' +
      "or several meshes at one order.";
    throw new InputError(reason, { file });
  }
  return followResults(variants({ ...flags, orders }), json);
}
