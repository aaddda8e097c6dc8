/**
 * The far field of currents among flat layers, by reciprocity. Its part along a polarization is
 *
 *     −ikZ/4π · ∫ (J·E − M·H) dA
 *
 * where E and H are the fields of a plane wave of 1 V/m and that polarization, which comes in from
 * the direction in question, and k and Z belong to the half-space there.
 */
import { cross, dot, scale, type Vec3, vectorAt } from "../../base/vector.ts";
import { phaseSums } from "../../numerics/phase-sums.ts";
import { C0, Z0 } from "../../physics/constants.ts";
import { frameOf } from "../../physics/waves/frame.ts";
import {
  indexAt,
  isTransparent,
  reversed,
  type Stack,
  stackResponse,
} from "../../physics/waves/stack.ts";
import type { Currents } from "./images.ts";

/** r e^(ikr) E as r → ∞, in volts, with r counted from the origin of the coordinates. */
export interface FarField {
  re: Vec3;
  im: Vec3;
  /** W/sr. */
  intensity: number;
}

/** Of `Z₀J` and `M` at a node, the real and imaginary parts along the frame's three axes. */
const VALUES = 12;

/** The layers as a wave from the side of `direction` meets them. Nothing if there is no transparent half-space there. */
export function seenFrom(stack: Stack, direction: Vec3, frequency: number): Stack | undefined {
  const isBehind = dot(direction, stack.normal) > 1e-12;
  if (isBehind && stack.ground) return undefined;
  const seen = isBehind ? reversed(stack) : stack;
  return isTransparent(seen.materials[0], frequency) ? seen : undefined;
}

/** `currents` holds Z₀J and M. */
export function radiateInLayers(
  currents: Currents,
  frequency: number,
  stack: Stack,
): (direction: Vec3) => FarField {
  const axes = frameOf(stack.normal, stack.normal);
  const { heights, levels, places, values } = inFrame(currents, axes);
  const sumsAlong = phaseSums(places, values, levels);
  const k0 = (2 * Math.PI * frequency) / C0;
  // Directions come in cones round the normal, which share the waves' dependence on the height.
  let cone = { cosine: NaN, responses: [] as number[][] };

  return (direction) => {
    const seen = seenFrom(stack, direction, frequency);
    if (!seen) return { re: [0, 0, 0], im: [0, 0, 0], intensity: 0 };
    const travel = scale(direction, -1);
    const [u, s, n] = frameOf(seen.normal, travel);
    const [cosine, side] = [dot(direction, stack.normal), dot(n, stack.normal) > 0 ? 1 : -1];
    if (!(Math.abs(cosine - cone.cosine) < 1e-14)) {
      const response = stackResponse(seen, frequency, Math.abs(cosine), 0);
      cone = { cosine, responses: heights.map((height) => response(side * height).flat()) };
    }
    const [front] = seen.materials;
    const index = indexAt(front, frequency);
    const [kx, ky] = axes.map((axis) => k0 * index * dot(direction, axis));

    const sums = sumsAlong([kx, ky, 0]);
    // In the order of a `Response`: J·u, −M·s and J·n meet the p wave, and J·s, −M·u and −M·n the s wave.
    const weights = [u, s, n, s, u, n].map((vector, i) => {
      const isElectric = i === 0 || i === 2 || i === 3;
      return {
        first: isElectric ? 0 : 6,
        parts: axes.map((axis) => (isElectric ? 1 : -1) * dot(vector, axis)),
      };
    });
    const overlaps = [0, 0, 0, 0];
    cone.responses.forEach((response, level) =>
      weights.forEach(({ first, parts }, i) => {
        const at = VALUES * level + first;
        const re = parts[0] * sums[at] + parts[1] * sums[at + 2] + parts[2] * sums[at + 4];
        const im = parts[0] * sums[at + 1] + parts[1] * sums[at + 3] + parts[2] * sums[at + 5];
        overlaps[i < 3 ? 0 : 2] += re * response[2 * i] - im * response[2 * i + 1];
        overlaps[i < 3 ? 1 : 3] += re * response[2 * i + 1] + im * response[2 * i];
      }),
    );
    const [pRe, pIm, sRe, sIm] = overlaps.map((part) => (part * k0 * front.mu) / (4 * Math.PI));
    const p = cross(s, travel);
    const vector = (a: number, b: number): Vec3 => [
      a * p[0] + b * s[0],
      a * p[1] + b * s[1],
      a * p[2] + b * s[2],
    ];
    const intensity = (Math.hypot(pRe, pIm, sRe, sIm) ** 2 * index) / (2 * Z0 * front.mu);
    return { re: vector(pIm, sIm), im: vector(-pRe, -sRe), intensity };
  };
}

/** The distinct heights of the nodes; and of each node which is its own, its place along the layers, and its currents. */
function inFrame(
  { points, re, im }: Currents,
  axes: Vec3[],
): { heights: number[]; levels: Uint32Array; places: Float64Array; values: Float64Array } {
  const count = points.length / 3;
  const [levels, places, values] = [
    new Uint32Array(count),
    new Float64Array(3 * count),
    new Float64Array(VALUES * count),
  ];
  const heights: number[] = [];
  const known = new Map<string, number>();
  for (let node = 0; node < count; node++) {
    const [x, y, height] = axes.map((axis) => dot(vectorAt(points, node), axis));
    const key = height.toPrecision(13);
    if (!known.has(key)) known.set(key, heights.push(height) - 1);
    levels[node] = known.get(key)!;
    places.set([x, y], 3 * node);
    for (let i = 0; i < VALUES; i++)
      values[VALUES * node + i] = dot(
        vectorAt(i % 2 ? im : re, 2 * node + Number(i >= 6)),
        axes[(i >> 1) % 3],
      );
  }
  return { heights, levels, places, values };
}
