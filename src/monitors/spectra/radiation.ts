/** The far field of the currents J = n × H and M = −n × E on a surface that is closed, alone or with its images. */
import { InputError } from "../../base/errors.ts";
import { add, cross, formatVector, scale, type Vec3 } from "../../base/vector.ts";
import { faceCentroid } from "../../mesh/geometry.ts";
import { phaseSums } from "../../numerics/phase-sums.ts";
import { C0, Z0 } from "../../physics/constants.ts";
import { impedance, isSameMedium, type Material, refractiveIndex } from "../../physics/material.ts";
import type { Problem } from "../../physics/problem.ts";
import { notLayered } from "../../physics/waves/find-layers.ts";
import type { Stack } from "../../physics/waves/stack.ts";
import { VALUES_PER_COEFFICIENT as PARTS } from "../../solver/solution.ts";
import { abs, type Complex, plus, scaled, times } from "./complex.ts";
import { type ImagePlane, withImages } from "./images.ts";
import { type FarField, radiateInLayers } from "./layered-radiation.ts";
import type { OrientedFace } from "./orient.ts";
import type { Phasors } from "./spectra.ts";
import type { Node } from "./face-quadrature.ts";

/** What lies outside the surface: one lossless medium or else layers, and the walls that count by their images. */
export interface Space {
  medium?: Material;
  stack?: Stack;
  planes: readonly ImagePlane[];
}

/** The axial ratio that stands for a linear field, and for none: 60 dB. */
const LINEAR = 1000;

/** The material just outside a surface, which is taken to go on for ever. `flaw` is where layers would not do. */
export function surroundings(problem: Problem, faces: OrientedFace[], flaw?: Vec3): Material {
  const behind = ({ face }: OrientedFace): Material =>
    problem.materials[problem.materialOf[face >> 2]];
  const odd = faces.find((face) => !isSameMedium(behind(face), behind(faces[0])));
  if (!odd) return behind(faces[0]);
  if (flaw) throw new InputError(notLayered(flaw));
  throw new InputError(
    "This surface needs one lossless material all round it, which it lacks near " +
      `${formatVector(faceCentroid(problem.mesh, odd.face))}. Move it clear of all bodies.`,
  );
}

/** Gives the far field along a unit vector. Behind a ground plane among the `planes` it is the mirror image, not zero. */
export function radiate(
  nodes: Node[],
  fields: Phasors,
  frequency: number,
  { medium, stack, planes }: Space,
): (direction: Vec3) => FarField {
  const Z = Z0 * (medium ? impedance(medium) : 1);
  const all = withImages(
    {
      points: Float64Array.from(nodes.flatMap(({ point }) => point)),
      re: currents(nodes, fields.re, Z),
      im: currents(nodes, fields.im, Z),
    },
    planes,
  );
  if (stack) return radiateInLayers(all, frequency, stack);
  const { points, re, im } = all;
  const k = (2 * Math.PI * frequency * refractiveIndex(medium!)) / C0;
  const values = new Float64Array(2 * re.length).map((_, i) => (i % 2 ? im : re)[i >> 1]);
  const sumsAlong = phaseSums(points, values);

  return (direction) => {
    // Z N = ∫ Z J e^(ik·x) and L = ∫ M e^(ik·x).
    const sums = sumsAlong(scale(direction, k));
    // −ik/4π · (L + r̂ × Z N) × r̂
    const [real, imaginary] = [0, 1].map((part) => {
      const [N, L] = [part, part + 6].map((at): Vec3 => [sums[at], sums[at + 2], sums[at + 4]]);
      return scale(cross(add(L, cross(direction, N)), direction), k / (4 * Math.PI));
    });
    return {
      re: imaginary,
      im: scale(real, -1),
      intensity: Math.hypot(...real, ...imaginary) ** 2 / (2 * Z),
    };
  };
}

/** Z J dA and M dA at each node, from (a × b) × u = (u·a) b − (u·b) a. */
function currents(nodes: Node[], values: Float64Array, Z: number): Float64Array {
  const out = new Float64Array(6 * nodes.length);
  nodes.forEach(({ a, b, weight }, node) => {
    const at = PARTS * node;
    for (let axis = 0; axis < 3; axis++) {
      out[6 * node + axis] = Z * weight * (values[at + 1] * b[axis] - values[at + 3] * a[axis]);
      out[6 * node + 3 + axis] = -weight * (values[at] * b[axis] - values[at + 2] * a[axis]);
    }
  });
  return out;
}

/** The unit vectors along r, θ and φ, for angles in radians. */
export function sphericalFrame(theta: number, phi: number): [Vec3, Vec3, Vec3] {
  const [sinT, cosT, sinP, cosP] = [Math.sin(theta), Math.cos(theta), Math.sin(phi), Math.cos(phi)];
  return [
    [sinT * cosP, sinT * sinP, cosT],
    [cosT * cosP, cosT * sinP, -sinT],
    [-sinP, cosP, 0],
  ];
}

/** The parts along (θ̂ + iφ̂)/√2, which is left-handed, and (θ̂ − iφ̂)/√2; and the ratio of the ellipse's axes. */
export function circularParts(Etheta: Complex, Ephi: Complex): Record<string, number> {
  const [left, right] = [-1, 1].map((sign) =>
    scaled(plus(Etheta, times(Ephi, [0, sign])), Math.SQRT1_2),
  );
  const ratio = (abs(left) + abs(right)) / Math.abs(abs(left) - abs(right));
  return {
    Eleft_re: left[0],
    Eleft_im: left[1],
    Eright_re: right[0],
    Eright_im: right[1],
    axialRatio: ratio < LINEAR ? ratio : LINEAR,
  };
}
