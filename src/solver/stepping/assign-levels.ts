/** Puts each element on a level of local time stepping: see backend/levels.ts. */
import { chainElements } from "../../physics/edges/table.ts";
import { Condition, type Discretisation } from "../../physics/problem.ts";
import { least } from "../time-step.ts";

/** A step's table of tasks doubles with each level. */
const MOST_LEVELS = 10;

/** The finest step is tried at this many lengths within an octave. */
const OFFSETS = 8;

/** A coarser level is added only if it saves this share of the work. */
const LEAST_SAVING = 0.01;

/**
 * The levels with the least work, for elements that cost `work` and can take steps of `guesses`. The
 * coarsest level's step stays below `longest`.
 */
export function assignLevels(
  domain: Discretisation,
  guesses: Float64Array,
  work: Float32Array,
  longest: number,
): Uint8Array {
  const shortest = least(guesses);
  const bins = guesses.map((step) =>
    Math.floor(OFFSETS * Math.min(Math.log2(step / shortest) + 1e-9, MOST_LEVELS)),
  );
  for (const chain of domain.edges ? chainElements(domain.edges) : []) {
    const lowest = chain.reduce((bin, element) => Math.min(bin, bins[element]), Infinity);
    for (const element of chain) bins[element] = lowest;
  }
  const histogram = new Float64Array(OFFSETS * MOST_LEVELS + 1);
  bins.forEach((bin, element) => (histogram[bin] += work[element]));

  let best = { cost: Infinity, offset: 0, top: 0 };
  for (let offset = 0; offset < OFFSETS; offset++) {
    const finest = shortest * 2 ** (-offset / OFFSETS);
    for (let top = 0; top < MOST_LEVELS && (top === 0 || finest * 2 ** top <= longest); top++) {
      const cost = histogram.reduce(
        (sum, work, bin) => sum + work / (finest * 2 ** levelOf(bin, offset, top)),
        0,
      );
      const penalised = cost * (1 + LEAST_SAVING) ** top;
      if (penalised < best.cost) best = { cost: penalised, offset, top };
    }
  }
  const levels = new Uint8Array(bins.length).map((_, e) => levelOf(bins[e], best.offset, best.top));
  return graded(domain, levels);
}

function levelOf(bin: number, offset: number, top: number): number {
  return Math.min(Math.floor((bin + offset) / OFFSETS), top);
}

/**
 * Lowers levels until those of neighbours differ by at most 1. Those across a sheet are the same, and so
 * are those of a chain of singular functions, whose mass matrix joins them all.
 */
export function graded(
  domain: Pick<Discretisation, "mesh" | "conditions" | "sheets" | "edges">,
  levels: Uint8Array,
): Uint8Array {
  const { mesh, conditions, sheets = [], edges } = domain;
  const chainOf = new Map(
    (edges ? chainElements(edges) : []).flatMap((chain) =>
      chain.map((element) => [element, chain]),
    ),
  );
  const onSheet = new Set(sheets.flatMap(({ faces }) => [...faces]));
  const queues = Array.from({ length: MOST_LEVELS }, (): number[] => []);
  levels.forEach((level, element) => queues[level].push(element));
  queues.forEach((queue, level) => {
    for (const element of queue) {
      // The first of a chain to be met is on its finest level, and empties the list for the others.
      for (const other of chainOf.get(element)?.splice(0) ?? [])
        if (levels[other] > level) queues[(levels[other] = level)].push(other);
      for (let face = 4 * element; face < 4 * element + 4; face++) {
        const other = mesh.neighbours[face] >> 2;
        if (conditions[face] !== Condition.interior || levels[other] <= level) continue;
        const highest = onSheet.has(face) ? level : level + 1;
        if (levels[other] > highest) queues[(levels[other] = highest)].push(other);
      }
    }
  });
  return levels;
}
