/** The grid lines that make cells small across sharp edges, and leave them long elsewhere. */
import type { Zone } from "./options.ts";

/** Each cell is this many times as long as the one nearer to the edge. */
const GROWTH = Number(process.env.GROWTH ?? 3);

/** A cell may be this many times the wanted size, so no line is added within the excess of another. */
const LEEWAY = Number(process.env.LEEWAY ?? 1.5);

/** The cell size that some edges want at `x`. */
export function sizeNearEdges(edges: readonly Zone[], x: number): number {
  return edges.reduce(
    (least, { from, to, size }) =>
      Math.min(least, size + (GROWTH - 1) * Math.max(from - x, 0, x - to)),
    Infinity,
  );
}

/** The ascending `stops` with more between them, wherever the cells between `lines` are too long. */
export function withEdgeLines(edges: readonly Zone[], stops: number[], lines: number[]): number[] {
  const [min, max] = [stops[0], stops.at(-1)!];
  const wanted: { at: number; size: number; inner: number }[] = [];
  for (const { from, to, size } of edges) {
    const count = Math.round((to - from) / size);
    for (let i = 0; i <= count; i++) {
      const at = from + ((to - from) * i) / (count || 1);
      wanted.push({ at, size, inner: at });
    }
    for (let depth = 0, cell = size; depth < max - min; depth += cell, cell *= GROWTH) {
      wanted.push({ at: from - depth - cell, size: cell, inner: from - depth });
      wanted.push({ at: to + depth + cell, size: cell, inner: to + depth });
    }
  }

  const all = [...stops];
  for (const size of [...new Set(wanted.map(({ size }) => size))].sort((a, b) => a - b)) {
    const clearance = (LEEWAY - 1) * size;
    const needed = wanted.filter(({ at, inner, size: own }) => {
      const next = lines.findIndex((line) => line > (at + inner) / 2);
      return (
        own === size &&
        lines[next] - lines[next - 1] > LEEWAY * size &&
        min < at &&
        at < max &&
        all.every((stop) => Math.abs(stop - at) > clearance)
      );
    });
    // Lines of one size that crowd each other give way to their mean, so that a symmetric device keeps its symmetry.
    const places = needed.map(({ at }) => at).sort((a, b) => a - b);
    for (let first = 0, end = 0; first < places.length; first = end) {
      while (places[end] - places[first] <= clearance) end++;
      all.push((places[first] + places[end - 1]) / 2);
    }
  }
  return all.sort((a, b) => a - b);
}
