/**
 * A search of the unit cube without derivatives, for when each sample is dear.
 *
 * It models what a run gives, such as S21's real and imaginary parts, and not the merit made from
 * that. The former are smooth where the latter has a corner, as at a notch or a worst case. Steps start
 * large and shrink only once the model has points in all directions, so a small jump from one mesh to
 * the next misleads it only when its steps are as small.
 */
import { leastInBox, randomNumbers } from "./evolution.ts";
import { distance, quadraticThrough, termsOfQuadratic, type Vector } from "./quadratic.ts";

export interface Sample {
  x: Vector;
  /** Absent if the run failed. */
  responses?: Vector;
}

/** What is known so far. The caller makes it anew after each sample. */
export interface Knowledge {
  samples: readonly Sample[];
  /** What is to be made least. */
  merit: (responses: Vector) => number;
  /** Whether no sample yet meets all the limits. */
  isUnmet: boolean;
}

/** It yields each point to sample, and ends when it can do no better. */
export type Search = Generator<Vector, void, Knowledge>;

const FIRST_RADIUS = 0.2;
const LARGEST_RADIUS = 0.5;

/** A step's gain over the model's forecast: below the first it has failed, and from the second the radius grows. */
const [POOR, GOOD] = [0.1, 0.7];

/** A model is sound if it has points within this many radii that span all directions. */
const NEAR = 2;

export function* search(start: Vector, tolerance: number): Search {
  let known = yield start;
  for (const axis of start.keys()) {
    const { x } = bestOf(known);
    known = yield x.with(axis, x[axis] + (x[axis] > 0.5 ? -FIRST_RADIUS : FIRST_RADIUS));
  }
  known = yield* descend(known, tolerance);

  // A limit that is out of reach from here may be met elsewhere.
  for (let tries = 2 * start.length + 1; tries > 0 && known.isUnmet; tries--) {
    known = yield farthestFrom(known.samples);
    if (bestOf(known) === known.samples.at(-1)) known = yield* descend(known, tolerance);
  }
}

function* descend(known: Knowledge, tolerance: number): Generator<Vector, Knowledge, Knowledge> {
  for (let radius = FIRST_RADIUS; ;) {
    // A narrow limit is worth shorter steps.
    const shortest = known.isUnmet ? tolerance / 10 : tolerance;
    const best = bestOf(known);
    const model = modelAround(best, known.samples, radius);
    const [low, high] = [-radius, radius].map((step) => best.x.map((x) => clamped(x + step)));
    const trial = leastInBox((x) => known.merit(model(x)), best.x, low, high);
    const step = distance(trial, best.x);
    const isNew = known.samples.every(({ x }) => distance(x, trial) >= shortest);

    if (isNew) {
      known = yield trial;
      const { responses } = known.samples.at(-1)!;
      const [before, forecast] = [best.responses!, model(trial)].map(known.merit);
      const ratio = responses ? (before - known.merit(responses)) / (before - forecast) : 0;
      if (ratio >= POOR) {
        radius = Math.min(Math.max(radius / 2, ratio >= GOOD ? 2 * step : step), LARGEST_RADIUS);
        continue;
      }
    }

    const gap = unexplored(bestOf(known).x, known.samples, radius);
    if (gap) known = yield gap;
    else if (radius <= 2 * shortest) return known;
    else radius = Math.max(Math.min(radius / 2, step), radius / 5, 2 * shortest);
  }
}

function bestOf({ samples, merit }: Knowledge): Sample {
  const rate = ({ responses }: Sample): number => (responses ? merit(responses) : Infinity);
  return samples.reduce((a, b) => (rate(b) < rate(a) ? b : a));
}

/** From the nearest samples. Of two that lie close, one is left out, as their slope is noise. */
function modelAround(
  best: Sample,
  samples: readonly Sample[],
  radius: number,
): (x: Vector) => Vector {
  const n = best.x.length;
  const chosen = [best];
  const byDistance = samples.toSorted((a, b) => distance(a.x, best.x) - distance(b.x, best.x));
  for (const sample of byDistance) {
    const spacing = Math.max(radius, distance(sample.x, best.x)) / 20;
    const isApart = chosen.every(({ x }) => distance(x, sample.x) > spacing);
    if (sample.responses && isApart && chosen.length < termsOfQuadratic(n)) chosen.push(sample);
  }
  return quadraticThrough(
    chosen.map(({ x }) => x),
    chosen.map(({ responses }) => responses!),
  );
}

/** A point in a direction that the samples near `centre` do not span, if there is one. A failed one counts, or it would be tried again. */
function unexplored(
  centre: Vector,
  samples: readonly Sample[],
  radius: number,
): Vector | undefined {
  const spanned: Vector[] = [];
  const rest = (offset: Vector): Vector =>
    spanned.reduce((left, unit) => {
      const along = left.reduce((sum, value, i) => sum + value * unit[i], 0);
      return left.map((value, i) => value - along * unit[i]);
    }, offset);
  const novelty = (x: Vector): Vector => rest(x.map((value, i) => value - centre[i]));
  const size = (x: Vector): number => Math.hypot(...novelty(x));
  const mostNovel = (all: Vector[]): Vector => all.reduce((a, b) => (size(b) > size(a) ? b : a));

  const near = samples.map(({ x }) => x).filter((x) => distance(x, centre) <= NEAR * radius);
  while (spanned.length < centre.length) {
    const next = mostNovel(near);
    const length = size(next);
    if (length < radius / (2 * Math.sqrt(centre.length))) break;
    spanned.push(novelty(next).map((value) => value / length));
  }
  if (spanned.length === centre.length) return undefined;
  const steps = centre.flatMap((x, axis) =>
    [radius, -radius].map((step) => centre.with(axis, clamped(x + step))),
  );
  return mostNovel(steps);
}

/** Of many points at random, the one with the most room round it. */
function farthestFrom(samples: readonly Sample[]): Vector {
  const random = randomNumbers();
  const room = (point: Vector): number => Math.min(...samples.map(({ x }) => distance(x, point)));
  const points = Array.from({ length: 500 }, () => samples[0].x.map(random));
  return points.reduce((a, b) => (room(b) > room(a) ? b : a));
}

function clamped(x: number): number {
  return Math.min(Math.max(x, 0), 1);
}
