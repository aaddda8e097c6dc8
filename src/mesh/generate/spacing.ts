import type { Zone } from "./options.ts";

/** A count that misses a whole number by less than this is that number, in any unit. */
const SLACK = 1e-6;

/** A stretch over which the wanted cell size is linear. */
interface Ramp {
  from: number;
  size: number;
  slope: number;
  /** ∫ dx / size over it. */
  cells: number;
}

/** The cell size wanted along one axis: `coarsest`, but finer in and near the zones. */
export class Spacing {
  private readonly zones: Zone[];
  /** A size that rises with this slope makes neighbouring cells differ by the factor `growth`. */
  private readonly slope: number;

  constructor(
    private readonly coarsest: number,
    zones: readonly Zone[],
    growth: number,
  ) {
    // Widened by one cell, so that a cell which only touches a zone has its size too.
    this.zones = zones.map(({ from, to, size }) => ({ from: from - size, to: to + size, size }));
    this.slope = Math.log(growth);
  }

  sizeAt(x: number): number {
    return this.zones.reduce(
      (least, { from, to, size }) =>
        Math.min(least, size + this.slope * Math.max(from - x, 0, x - to)),
      this.coarsest,
    );
  }

  /** The fewest cells between two points that are no longer than wanted. */
  count(from: number, to: number): number {
    return Math.max(1, Math.ceil(totalCells(this.ramps(from, to)) - SLACK));
  }

  /** The lower ends of so many cells between two points. */
  lines(from: number, to: number, count: number): number[] {
    const ramps = this.ramps(from, to);
    if (ramps.every(({ slope, size }) => slope === 0 && size === ramps[0].size)) {
      return Array.from({ length: count }, (_, line) => from + ((to - from) * line) / count);
    }
    const share = totalCells(ramps) / count;
    let [index, passed] = [0, 0];
    return Array.from({ length: count }, (_, line) => {
      while (passed + ramps[index].cells < line * share) passed += ramps[index++].cells;
      const [{ from, size, slope }, cells] = [ramps[index], line * share - passed];
      return from + size * (slope === 0 ? cells : Math.expm1(slope * cells) / slope);
    });
  }

  private ramps(from: number, to: number): Ramp[] {
    const inner = new Set(this.kinks().filter((x) => from < x && x < to));
    const ends = [from, ...[...inner].sort((a, b) => a - b), to];
    return ends.slice(1).map((end, index) => {
      const [size, length] = [this.sizeAt(ends[index]), end - ends[index]];
      const rise = this.sizeAt(end) - size;
      const cells = rise === 0 ? length / size : (length * Math.log1p(rise / size)) / rise;
      return { from: ends[index], size, slope: rise / length, cells };
    });
  }

  /** Every point where the slope of `sizeAt` may change. */
  private kinks(): number[] {
    const { zones, slope } = this;
    const levels = [this.coarsest, ...zones.map(({ size }) => size)];
    return zones.flatMap(({ from, to, size }) => [
      ...levels.flatMap((level) => [from - (level - size) / slope, to + (level - size) / slope]),
      ...zones.map((next) => (to + next.from + (next.size - size) / slope) / 2),
    ]);
  }
}

function totalCells(ramps: Ramp[]): number {
  return ramps.reduce((sum, { cells }) => sum + cells, 0);
}
