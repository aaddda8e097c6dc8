/** Finds when a function of time acts, at a cost that does not grow with the time that is searched. */
import { evaluator, type Expression } from "./expression.ts";
import { type Bounds, boundsOf, hasBounds, type Interval, magnitude } from "./intervals.ts";
import type { Vec3 } from "../base/vector.ts";

/** A time is searched in so many equal cells, and the loud ones again. */
const CELLS = 64;

/** Of more bursts than this, the pauses are not told. */
const MOST_BURSTS = 16;

/** The search for a peak ends when no bound is over this multiple of it, or after so many bisections. */
const PEAK = { factor: 1.1, bisections: 400 };

/** Shares of a time at which to look for a peak that no bounds lead to: down to 10⁻¹⁶, 8% apart. */
const SCALES = Array.from({ length: 513 }, (_, index) => 10 ** (-index / 32));

/** A share of a time that no simple period aliases. */
const GOLDEN = 0.618033988749895;

/** In seconds: less than any pulse of light. */
const INSTANT = 1e-20;

/** The samples in each part of an integral, and how often a part may be cut up again. */
const INTEGRAL = { parts: 8, depth: 6 };

export interface Peak {
  time: number;
  size: number;
}

/** An expression as a function of time, at one point. */
export class Waveform {
  /** Without bounds it is only sampled, which may miss a short pulse. */
  readonly hasBounds: boolean;
  /** It is 0 where the expression is undefined, as sin(t)/t is at one time. */
  readonly at: (time: number) => number;
  private readonly bounds: Bounds;

  constructor(
    expression: Expression,
    private readonly point: Vec3 = [0, 0, 0],
  ) {
    const [value, [x, y, z]] = [evaluator(expression), point];
    this.at = (time) => value(x, y, z, time) || 0;
    this.bounds = boundsOf(expression);
    this.hasBounds = hasBounds(expression);
  }

  /** The largest size, by branch and bound. */
  peak([from, to]: Interval): Peak {
    let best = { time: from, size: 0 };
    const visit = (time: number): void => {
      const size = Math.abs(this.at(time));
      if (size > best.size && size < Infinity) best = { time, size };
    };
    for (let i = 0; i <= CELLS; i++) visit(from + (i / CELLS) * (to - from));
    if (!this.hasBounds) {
      for (const share of SCALES) visit(from + share * (to - from));
      return best;
    }
    const open = [{ from, to, most: Infinity }];
    for (let left = PEAK.bisections; left > 0; left--) {
      const next = open.pop();
      if (!next || next.most <= PEAK.factor * best.size) break;
      const middle = (next.from + next.to) / 2;
      visit(next.from + GOLDEN * (next.to - next.from));
      for (const half of [[next.from, middle] as const, [middle, next.to] as const]) {
        if (isInstant(half)) continue;
        const most = magnitude(this.over(half));
        // Of equal bounds the longer time comes first, lest one singular point take all bisections.
        const place = open.findIndex((other) => other.most >= most);
        open.splice(place < 0 ? open.length : place, 0, { from: half[0], to: half[1], most });
      }
    }
    return best;
  }

  /** The ascending times outside which it stays within `level` of `rest`. */
  bursts(times: Interval, level: number, rest = 0): Interval[] {
    const [from, to] = times;
    if (isInstant(times)) return [];
    const edge = (cell: number): number => from + (cell / CELLS) * (to - from);
    const runs: [number, number][] = [];
    for (let cell = 0; cell < CELLS; cell++) {
      const [low, high] = this.over([edge(cell), edge(cell + 1)]);
      if (Math.max(high - rest, rest - low) <= level) continue;
      const last = runs.at(-1);
      if (last?.[1] === cell) last[1]++;
      else runs.push([cell, cell + 1]);
    }
    const found: Interval[] = [];
    for (const [first, end] of runs) {
      const run = [edge(first), edge(end)] as const;
      found.push(...(end - first < CELLS - 2 ? this.bursts(run, level, rest) : [run]));
      if (found.length > MOST_BURSTS) return [[found[0][0], edge(runs.at(-1)![1])]];
    }
    return found;
  }

  /** From the start of the first burst to the end of the last. */
  extent(times: Interval, level: number, rest = 0): Interval | undefined {
    const bursts = this.bursts(times, level, rest);
    return bursts.length > 0 ? [bursts[0][0], bursts.at(-1)![1]] : undefined;
  }

  /** By Simpson's rule, cut up wherever a bend or a hidden peak is higher than `level`. */
  integral([from, to]: Interval, level: number, depth: number = INTEGRAL.depth): number {
    const part = (to - from) / INTEGRAL.parts;
    const values = Array.from({ length: INTEGRAL.parts + 1 }, (_, i) => this.at(from + i * part));
    const [low, high] = this.hasBounds ? this.over([from, to]) : [values[0], values[0]];
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const hides = Math.max(high - most, least - low) > level + (most - least);
    let sum = 0;
    for (let i = 0; i < INTEGRAL.parts; i += 2) {
      const [a, b, c] = values.slice(i, i + 3);
      sum +=
        depth > 0 && (hides || Math.abs(a - 2 * b + c) > level)
          ? this.integral([from + i * part, from + (i + 2) * part], level, depth - 1)
          : (part * (a + 4 * b + c)) / 3;
    }
    return sum;
  }

  private over(times: Interval): Interval {
    const [x, y, z] = this.point;
    return this.bounds([[x, x], [y, y], [z, z], times]);
  }
}

/** Whether the ends of a time are as good as equal. */
function isInstant([from, to]: Interval): boolean {
  return !(to - from > INSTANT + 1e-12 * Math.abs(to));
}
