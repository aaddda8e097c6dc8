import { length } from "../volume-to-area.ts";

/** The `penalty` is the quality to minus this power. */
export const PENALTY_POWER = 6;

/** The least volume over area among the six elements of a cell. */
export function cellVolumeToArea(x: number, y: number, z: number): number {
  // The area of the element whose path takes the edges a, b and c in turn.
  const area = (a: number, b: number, c: number): number =>
    (a * b + b * c + a * length(0, b, c) + c * length(a, b, 0)) / 2;
  return (x * y * z) / 6 / Math.max(area(x, y, z), area(y, z, x), area(z, x, y));
}

/** What the mesher minimises, summed over elements. It is so steep that the worst dominate. */
export function penalty(quality: number): number {
  const cube = quality * quality * quality;
  return quality > 0 ? 1 / (cube * cube) : Infinity;
}
