import { volumeSize } from "../../element/multi-index.ts";
import type { Arena } from "../runtime/memory.ts";
import type { Task } from "../runtime/program.ts";
import { PAIR, type Space } from "../space.ts";
import { postprocessTables } from "./tables.ts";

/** A task that postprocesses every element, and where it leaves the coefficients of each slot. */
interface Postprocessing {
  task: Task;
  /** curl E* and curl H*: Piola components of degree k. */
  curls: number;
  /** E* and H*: covariant components of degree k + 1. Zero if only the curls were asked for. */
  fields: number;
}

/** For any state with the space's layout, whichever code computed it. */
export function postprocessing(
  space: Space,
  arena: Arena,
  state: number,
  { curlsOnly = false } = {},
): Postprocessing {
  const { count, order, pointer } = space;
  const curls = arena.allocate(count * space.elementBytes);
  const fields = curlsOnly ? 0 : arena.allocate(count * 3 * volumeSize(order + 1) * PAIR);
  const tables = postprocessTables(space);
  const job = arena.record("PostprocessJob", { space: pointer, tables, state, curls, fields });
  return {
    task: { kernel: "postprocess", job, count, grain: postprocessGrain(order) },
    curls,
    fields,
  };
}

/** How many elements are postprocessed in about 20 µs. */
export function postprocessGrain(order: number): number {
  return 8000 / volumeSize(order + 2) ** 2;
}
