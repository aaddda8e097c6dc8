/** What a far field leaves out, because it lies outside the surface. */
import { formatVector, scale, type Vec3 } from "../../base/vector.ts";
import { centroid, faceCentroid, faceCorners } from "../../mesh/geometry.ts";

import { dependsOn, evaluator, type Expression } from "../../physics/expression.ts";
import { isSameMedium } from "../../physics/material.ts";
import { Condition, inlets } from "../../physics/problem.ts";
import type { Source } from "../../physics/sources.ts";
import { isSameWall, wallMaterials } from "../../physics/waves/find-walls.ts";
import { type Exterior, isPeriodic } from "./exterior.ts";
import { describePlane } from "./images.ts";
import type { Space } from "./radiation.ts";

/** A formula counts as zero outside the surface below this share of its largest value. */
const NEGLIGIBLE = 1e-3;

/** A formula that depends on t is sampled at so many times. */
const TIMES = 64;

/** A warning for each kind of obstacle. `what` is the result that they spoil. */
export function obstacleWarnings(
  exterior: Exterior,
  { stack, medium = stack!.materials[0] }: Space,
  what: string,
): string[] {
  const { problem, planes, wave } = exterior;
  const outside = (thing: string, point: Vec3, cure: string): string =>
    `${thing} near ${formatVector(point)} lies outside the surface, so ${what} is wrong. ${cure}`;
  const warnings: string[] = [];

  const isOther = problem.materials.map((material) => !isSameMedium(material, medium));
  const element = exterior.holds.findIndex(
    (isOut, element) => isOut === 1 && isOther[problem.materialOf[element]],
  );
  const body = stack?.interfaces.length
    ? exterior.layering.flaw
    : element >= 0 && centroid(problem.mesh, element);
  if (body) warnings.push(outside("Another material", body, "Put the surface round all bodies."));
  for (const [thing, cure, face] of reflectingFaces(exterior)) {
    if (face !== undefined) warnings.push(outside(thing, faceCentroid(problem.mesh, face), cure));
  }
  problem.sources.forEach((source, index) => {
    const point = wave ? undefined : placeOutside(exterior, source);
    const cure = "Put the surface round all sources.";
    if (point) warnings.push(outside(`Part or all of sources[${index}]`, point, cure));
  });
  const { initial } = problem;
  const start =
    initial &&
    largestOutside(exterior, [...initial.E, ...initial.H], [0], supportOf(initial.support));
  if (start) warnings.push(outside("Some of the initial field", start, "Use a source within it."));
  const unlit =
    wave && planes.find((plane) => !exterior.isSymmetric(plane) && !exterior.isGroundOfWave(plane));
  if (unlit) {
    warnings.push(
      `The plane wave lacks its reflection from the wall of ${describePlane(unlit)}, so ${what} is ` +
        'wrong. Give the wave a "surface" round the body. It then includes its reflection from one ground plane.',
    );
  }
  return warnings;
}

/** For each kind of face that reflects: its name, the cure, and the first that is outside. */
function reflectingFaces(exterior: Exterior): [string, string, number | undefined][] {
  const { problem, faces } = exterior;
  const { mesh, conditions } = problem;
  const materialOf = wallMaterials(problem);
  const reflects = (face: number): boolean => {
    if (conditions[face] === Condition.interior) return !isPeriodic(mesh, face);
    const plane = exterior.planeThrough(faceCorners(mesh, face));
    if (!plane) return conditions[face] !== Condition.absorbing;
    return !isSameWall(plane, materialOf(face));
  };

  return [
    [
      "A reflecting wall or sheet",
      "Put the surface round it, or make it absorbing. Only whole plane walls of one material, at right " +
        "angles to each other, are taken into account.",
      faces.find(reflects),
    ],
    [
      "A periodic wall",
      'The other cells are left out. For a grating, use a "transmission" monitor.',
      faces.find((face) => isPeriodic(mesh, face)),
    ],
  ];
}

/** A point outside the surface at which a source acts, in the mesh's unit. */
function placeOutside(
  exterior: Exterior,
  { incident, current, ports = [] }: Source,
): Vec3 | undefined {
  const { problem, holds, surface } = exterior;
  const onWalls = new Set(surface.filter(({ sign }) => sign > 0).map(({ face }) => face));
  const faces = [
    ...(incident ? (incident.faces ?? inlets(problem)) : []),
    ...ports.flatMap((port) => [...port.faces]),
  ];
  const face = faces.find((one) => holds[one >> 2] || onWalls.has(one));
  if (face !== undefined) return faceCentroid(problem.mesh, face);
  if (!current) return undefined;
  if (current.dipole) {
    const { hosts, at } = current.dipole;
    return hosts.every(({ element }) => holds[element])
      ? scale(at, 1 / problem.metresPerUnit)
      : undefined;
  }
  const length = current.density.some((part) => dependsOn(part, "t")) ? TIMES : 1;
  const times = Array.from({ length }, (_, i) => ((i + 0.5) * problem.endTime) / length);
  return largestOutside(exterior, current.density, times, current.elements);
}

/** The centroid outside the surface at which some formulas are largest, unless they are negligible. */
function largestOutside(
  { problem, holds }: Exterior,
  formulas: readonly Expression[],
  times: number[],
  elements: Iterable<number> = holds.keys(),
): Vec3 | undefined {
  const parts = formulas.map(evaluator);
  let [largest, largestOut] = [0, 0];
  let place: Vec3 | undefined;
  for (const element of elements) {
    const point = centroid(problem.mesh, element);
    const [x, y, z] = scale(point, problem.metresPerUnit);
    let size = 0;
    for (const part of parts) for (const time of times) size += Math.abs(part(x, y, z, time));
    largest = Math.max(largest, size);
    if (holds[element] && size > largestOut) [largestOut, place] = [size, point];
  }
  return largestOut > NEGLIGIBLE * largest ? place : undefined;
}

function supportOf(support?: Uint8Array): number[] | undefined {
  return support && [...support.keys()].filter((element) => support[element]);
}
