import type { Position } from "../svg.ts";

/** Positions are rounded to a tenth, and packed in one number. Each coordinate is within ±SPAN / 2 tenths. */
const SPAN = 2 ** 15;

/**
 * Directed segments on the page, of which opposite ones cancel. So the edges of a surface's facets
 * sum to its outline, and the SVG's size does not grow with the mesh.
 */
export class Lines {
  /** For each segment from a lower packed position to a higher, how often it was added, less the reverse. */
  private readonly counts = new Map<number, Map<number, number>>();

  add(from: Position, to: Position): this {
    const [a, b] = [pack(from), pack(to)];
    if (a === b) return this;
    const [low, high] = a < b ? [a, b] : [b, a];
    let ends = this.counts.get(low);
    if (!ends) this.counts.set(low, (ends = new Map()));
    ends.set(high, (ends.get(high) ?? 0) + (a < b ? 1 : -1));
    return this;
  }

  /** An SVG path of the segments that count at least `least` times, joined head to tail. */
  path(least = 1): string {
    const next = new Map<number, number[]>();
    for (const [low, ends] of this.counts) {
      for (const [high, count] of ends) {
        const [from, to] = count > 0 ? [low, high] : [high, low];
        for (let left = Math.abs(count); left >= least; left--) {
          next.set(from, [...(next.get(from) ?? []), to]);
        }
      }
    }
    let path = "";
    for (const [start, ends] of next) {
      while (ends.length > 0) {
        path += `M${unpack(start)}`;
        for (let at: number | undefined = start; (at = next.get(at)?.pop()) !== undefined;) {
          path += ` ${unpack(at)}`;
        }
      }
    }
    return path;
  }
}

function pack([left, top]: Position): number {
  return Math.round(10 * left + SPAN / 2) * SPAN + Math.round(10 * top + SPAN / 2);
}

function unpack(packed: number): string {
  return `${(Math.floor(packed / SPAN) - SPAN / 2) / 10} ${((packed % SPAN) - SPAN / 2) / 10}`;
}
