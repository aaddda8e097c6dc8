/** The power that a far field carries into each half-space, and the part of it that a lens would collect. */
import { add, cross, dot, norm, scale, subtract, upright, type Vec3 } from "../../base/vector.ts";
import { gaussRule } from "../../element/quadrature.ts";
import { C0 } from "../../physics/constants.ts";
import { frameOf, isParallel } from "../../physics/waves/frame.ts";
import { indexAt } from "../../physics/waves/stack.ts";
import { type FarField, seenFrom } from "./layered-radiation.ts";
import type { Space } from "./radiation.ts";
import type { Analysis, Spectra } from "./spectra.ts";

/** In watts, of the whole device. Up is along the layers' normal, up the axis that is nearest to it. */
export interface HalfSpaces {
  up: number;
  down: number;
  upAperture?: number;
  downAperture?: number;
}

/** With all that crosses the surface, some of which layers guide or absorb. */
export type Powers = HalfSpaces & { total: number };

const LABELS: Record<keyof Powers, string> = {
  up: "power upwards",
  down: "power downwards",
  upAperture: "power upwards within the aperture",
  downAperture: "power downwards within the aperture",
  total: "power through the surface",
};

const RULE = gaussRule(6);

/** Ranges of θ are halved, up to so many times, until that changes their power by less than this share of the whole. */
const TOLERANCE = 3e-4;
const MOST_HALVINGS = 9;

/** The axis of the half-spaces: the normal of the layers or of a ground plane, or else z. */
function axisOf({ stack, planes }: Space): Vec3 {
  return upright(
    stack?.normal ?? planes.find(({ isSymmetry }) => !isSymmetry)?.normal ?? [0, 0, 1],
  );
}

/** `towards` ignores the ground planes among the space's images. `points` are those of the currents, in metres. */
export function halfSpacePowers(
  space: Space,
  towards: (direction: Vec3) => FarField,
  { frequency, points, aperture }: { frequency: number; points: Vec3[]; aperture?: number },
): HalfSpaces {
  const { stack, medium, planes } = space;
  const axis = axisOf(space);
  const grounds = planes.filter(({ isSymmetry }) => !isSymmetry);
  const radius = widthOf(space, points, axis) / 2;

  const [up, down] = [1, -1].map((sign) => {
    const pole = scale(axis, sign);
    const materials = stack ? seenFrom(stack, pole, frequency)?.materials : [medium!];
    if (!materials || grounds.some(({ normal }) => dot(normal, pole) > 0.5)) return [0, 0];
    const [index, other] = [materials[0], materials.at(-1)!].map((material) =>
      indexAt(material, frequency),
    );
    const k = (2 * Math.PI * frequency * index) / C0;
    const [u, s] = frameOf(pole, pole);
    /** sin θ ∫ U dφ, by the trapezoidal rule, which is exact for the harmonics that so wide a source has. */
    const ring = (theta: number): number => {
      const [sine, cosine] = [Math.sin(theta), Math.cos(theta)];
      const count = 7 + Math.ceil(2.2 * k * radius * sine);
      let sum = 0;
      for (let i = 0; i < count; i++) {
        const phi = (2 * Math.PI * i) / count;
        const along = add(scale(u, sine * Math.cos(phi)), scale(s, sine * Math.sin(phi)));
        sum += towards(add(along, scale(pole, cosine))).intensity;
      }
      return (2 * Math.PI * sine * sum) / count;
    };
    const [edge, critical] = [aperture ?? index, other].map((n) =>
      Math.asin(n < index ? n / index : 1),
    );
    const ends = [...new Set([0, edge, critical, Math.PI / 2])].sort((a, b) => a - b);
    // A ground plane along the axis leaves half of a pattern that is its own mirror image.
    const share = 2 ** -grounds.filter(({ normal }) => !isParallel(normal, axis)).length;
    const parts = integrate(ring, ends).map((power) => share * power);
    const total = (until: number): number =>
      parts.reduce((sum, power, i) => (ends[i] < until ? sum + power : sum), 0);
    return [total(Math.PI), total(edge)];
  });
  return {
    up: up[0],
    down: down[0],
    ...(aperture && { upAperture: up[1], downAperture: down[1] }),
  };
}

/** The table of the powers at each frequency. With a plane wave's `intensity` it also has them as cross-sections. */
export function presentPowers(
  spectra: Spectra,
  powers: Powers[],
  intensity?: number,
): Omit<Analysis, "columns"> {
  const keys = Object.keys(powers[0]) as (keyof Powers)[];
  const watts = Object.fromEntries(keys.map((key) => [key, powers.map((row) => row[key]!)]));
  const areas =
    intensity &&
    Object.fromEntries(
      keys.map((key) => [`${key}Area`, watts[key].map((power) => power / intensity)]),
    );
  const unit = spectra.unit("W", 2);
  return {
    tables: { power: { f: spectra.frequencies, ...watts, ...areas } },
    results: spectra.peaks(watts),
    headlines: keys.map((key) =>
      areas
        ? spectra.headline(LABELS[key].replace("power", "scattering"), areas[`${key}Area`], "m²")
        : spectra.headline(LABELS[key], watts[key], unit),
    ),
    plots: areas
      ? spectra.plot(
          "scattering into each half-space",
          { label: "cross-section", unit: "m²" },
          areas,
        )
      : spectra.plot("power in each half-space", { label: "power", unit }, watts),
  };
}

/** A bound on the extent across `axis` of some points and their images. */
function widthOf({ planes }: Space, points: Vec3[], axis: Vec3): number {
  const centre = planes.reduce(
    (point, { normal, offset }) => add(point, scale(normal, offset - dot(normal, point))),
    scale(points.reduce(add), 1 / points.length),
  );
  return (
    2 *
    points.reduce((most, point) => Math.max(most, norm(cross(axis, subtract(point, centre)))), 0)
  );
}

/** The integral between each two `ends`. Halving finds the narrow lobes of leaky waves. */
function integrate(value: (x: number) => number, ends: number[]): number[] {
  // The substitution x ∝ −cos πv takes the square roots out of the ends, which are critical angles.
  const parts = ends.slice(1).map((to, i) => {
    const half = (to - ends[i]) / 2;
    const mapped = (v: number): number =>
      value(to - half * (1 + Math.cos(Math.PI * v))) * half * Math.PI * Math.sin(Math.PI * v);
    const over = (a: number, b: number): number =>
      RULE.points.reduce(
        (sum, x, j) => sum + RULE.weights[j] * (b - a) * mapped(a + x * (b - a)),
        0,
      );
    return { over, first: over(0, 1) };
  });
  const allowed = TOLERANCE * parts.reduce((sum, { first }) => sum + first, 0);
  return parts.map(({ over, first }) => {
    const refined = (a: number, b: number, rough: number, depth: number): number => {
      const middle = (a + b) / 2;
      const [left, right] = [over(a, middle), over(middle, b)];
      if (depth === MOST_HALVINGS || !(Math.abs(left + right - rough) > allowed))
        return left + right;
      return refined(a, middle, left, depth + 1) + refined(middle, b, right, depth + 1);
    };
    return refined(0, 1, first, 0);
  });
}
