import type { Vector } from "./quadratic.ts";

/** Members, and generations, for each dimension. They find a model's least value to about 1e-5 of the box. */
const MEMBERS = 10;
const GENERATIONS = 50;

const CROSSOVER = 0.9;

/** Numbers from 0 to 1, the same in every process: Park and Miller's generator. */
export function randomNumbers(): () => number {
  let state = 20_011;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/**
 * Where a cheap function is least within a box, by differential evolution, which minds neither
 * corners nor ridges. Nothing is preferred to `start` unless it is lower.
 */
export function leastInBox(
  f: (x: Vector) => number,
  start: Vector,
  low: Vector,
  high: Vector,
): Vector {
  const random = randomNumbers();
  const rated = (x: Vector): { x: Vector; value: number } => ({ x, value: f(x) });
  const members = Array.from({ length: MEMBERS * (start.length + 1) }, (_, index) =>
    rated(index === 0 ? start : low.map((from, i) => from + random() * (high[i] - from))),
  );
  const pick = (): Vector => members[Math.floor(random() * members.length)].x;
  let best = members.reduce((a, b) => (b.value < a.value ? b : a));

  for (let generation = 0; generation < GENERATIONS * Math.sqrt(start.length); generation++) {
    members.forEach(({ x, value }, index) => {
      const [a, b, step] = [pick(), pick(), 0.5 + random() / 2];
      const trial = rated(
        x.map((own, i) => {
          const moved = own + step * (best.x[i] - own + a[i] - b[i]);
          return random() < CROSSOVER ? Math.min(Math.max(moved, low[i]), high[i]) : own;
        }),
      );
      if (trial.value <= value) members[index] = trial;
      if (trial.value < best.value) best = trial;
    });
  }
  return best.x;
}
