/** A beam must be as wide as it was asked to be, and all of it must come in. */
import {
  cross,
  dot,
  formatVector,
  norm,
  scale,
  subtract,
  type Vec3,
  vectorAt,
} from "../../base/vector.ts";
import { faceCorners, faceVertex, outwardNormal } from "../../mesh/geometry.ts";
import { freeEdges } from "../../mesh/sides.ts";
import { formatPercent, formatQuantity } from "../../output/labels.ts";
import { C0 } from "../../physics/constants.ts";
import { refractiveIndex } from "../../physics/material.ts";
import { Condition, inlets, type Problem } from "../../physics/problem.ts";
import { type Beam, isBeam, planeWaveOf } from "../../physics/sources.ts";
import { hertz, type Subject } from "./check.ts";

/** The share of the field at the focus that may be missing, or be cut off at the rim of the surface. */
const MISSING = 0.03;

/** A wall is a plane of symmetry if the beam's axis is within this share of the waist, and of a radian, of it. */
const ON_AXIS = 0.01;

export function checkBeams({ problem, spectrum }: Subject): string[] {
  const frequency = spectrum.monitored[0] ?? spectrum.top;
  return problem.sources.flatMap((source, index) => {
    const beam = planeWaveOf(source);
    if (!beam || !isBeam(beam) || !frequency) return [];
    const k = (2 * Math.PI * frequency * refractiveIndex(beam.medium)) / C0;
    const warnings: string[] = [];
    const evanescent = Math.exp(-((k * beam.waist) ** 2) / 4);
    if (evanescent > MISSING) {
      const least = (2 * Math.sqrt(-Math.log(MISSING))) / k;
      warnings.push(
        `The waist of sources[${index}] is too narrow for a beam of ${hertz(frequency)}, whose focus is therefore wider, ` +
          `and ${formatPercent(evanescent)} weaker. Give it ${formatQuantity(least, "m", 2)} or more.`,
      );
    }
    const [size, point] = rimOf(problem, beam)
      .map((point) => [paraxialSize(beam, k, point), point] as const)
      .reduce((a, b) => (b[0] > a[0] ? b : a), [0, beam.origin]);
    if (size > MISSING) {
      warnings.push(
        `The beam of sources[${index}] is cut off where its surface ends: near ${formatVector(point)} m it still has about ` +
          `${formatPercent(size)} of its field at the focus, at ${hertz(frequency)}. Widen the surface, or close it.`,
      );
    }
    return warnings;
  });
}

/** The vertices at which the beam's surface ends, in metres, but for those on walls that stand for the rest of it. */
function rimOf(problem: Problem, beam: Beam): Vec3[] {
  const { mesh, metresPerUnit, conditions } = problem;
  const edges = freeEdges(mesh, [...(beam.faces ?? inlets(problem))]);
  const rim = new Set(edges.flat());
  const mirrored = new Set<number>();
  conditions.forEach((condition, face) => {
    if (condition === Condition.interior || condition === Condition.absorbing) return;
    const vertices = [0, 1, 2].map((i) => faceVertex(mesh, face, i));
    if (!vertices.some((vertex) => rim.has(vertex))) return;
    const normal = outwardNormal(mesh, face);
    const offset = dot(
      normal,
      subtract(scale(faceCorners(mesh, face)[0], metresPerUnit), beam.origin),
    );
    const tilt = dot(normal, beam.direction);
    const holdsAxis = Math.max(Math.abs(offset) / beam.waist, Math.abs(tilt)) < ON_AXIS;
    if (holdsAxis || (beam.stack?.ground && tilt > 1 - ON_AXIS))
      for (const vertex of vertices) mirrored.add(vertex);
  });
  return [...rim]
    .filter((vertex) => !mirrored.has(vertex))
    .map((vertex) => scale(vectorAt(mesh.vertices, vertex), metresPerUnit));
}

/** |E| at a point over that at the focus, in the paraxial approximation. */
function paraxialSize({ origin, direction, waist }: Beam, k: number, point: Vec3): number {
  const offset = subtract(point, origin);
  const width = Math.hypot(waist, (2 * dot(offset, direction)) / (k * waist));
  return (waist / width) * Math.exp(-((norm(cross(offset, direction)) / width) ** 2));
}
