import type { Simulation } from "../../src/node/index.ts";

const POINTS = 12;

/** Runs a simulation. The largest |E| outside its total-field region over that inside, in dB. */
export async function leakOf(
  simulation: Simulation,
  isOutside: (point: number[]) => boolean,
): Promise<number> {
  const { min, max } = simulation.bounds;
  const [xs, ys, zs] = min.map((low, axis) =>
    Array.from({ length: POINTS }, (_, i) => low + ((max[axis] - low) * (i + 0.5)) / POINTS),
  );
  const points = xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])));
  const sides = points.map((point) => Number(isOutside(point)));
  const probe = simulation.probe(points.flat());
  const peaks = [0, 0];
  while (!simulation.finished) {
    await simulation.step(2);
    const samples = probe.read();
    sides.forEach((side, i) => {
      const size = Math.hypot(samples[12 * i], samples[12 * i + 1], samples[12 * i + 2]);
      peaks[side] = Math.max(peaks[side], size);
    });
  }
  simulation.dispose();
  return 20 * Math.log10(peaks[1] / peaks[0]);
}
