/** The layers round a wave's surface, which the wave must be a solution in. */
import { dot, formatVector, type Vec3 } from "../../base/vector.ts";
import { faceCentroid, faceCorners, outwardNormal } from "../../mesh/geometry.ts";
import { OUTSIDE } from "../../mesh/mesh.ts";
import { isDispersive } from "../../physics/material.ts";
import { Condition, type Domain, inlets } from "../../physics/problem.ts";
import { sheetFaces } from "../../physics/sheets.ts";
import type { IncidentField } from "../../physics/sources.ts";
import { findLayers, notLayered } from "../../physics/waves/find-layers.ts";
import { isParallel } from "../../physics/waves/frame.ts";
import { reversed, type Stack } from "../../physics/waves/stack.ts";
import {
  boundingWalls,
  facesWhere,
  isSameWall,
  liesIn,
  reachable,
  wallMaterials,
} from "../../physics/waves/find-walls.ts";
import type { Wall } from "../../physics/waves/wall.ts";

/** What a wave's walls depend on, beside the domain. */
export interface Surroundings {
  /** The elements of the PML, whose outer walls are no ground. */
  inPml: Set<number>;
  /** Whether a wall alone counts as a stack. Several waves may already be each other's reflections. */
  reflects: boolean;
}

/** The stack, with the faces that its wave comes in through; or else why there is none, if that needs saying. */
export type Background =
  { stack: Stack; faces: Uint32Array } | { stack?: undefined; fault?: string };

/** A wave within this cosine of a plane runs along it. */
const GRAZING = 0.01;

/** Without `surroundings`, walls are ignored. */
export function backgroundOf(
  domain: Domain,
  way: Required<Pick<IncidentField, "faces" | "totalField">>,
  direction: Vec3,
  surroundings?: Surroundings,
): Background {
  const { mesh } = domain;
  const { totalField } = way;
  const open = inlets(domain).filter(
    (face) => totalField[face >> 2] && !surroundings?.inPml.has(face >> 2),
  );
  const faces = [...new Set([...way.faces, ...open])];
  const outer = faces.map((face) => mesh.neighbours[face]).filter((face) => face !== OUTSIDE);
  const outside = reachable(
    domain,
    outer.map((face) => face >> 2),
    new Set(outer),
  );
  const region = outside.slice();
  for (const face of faces) region[face >> 2] = 1;

  const { stack: layers, flaw } = findLayers(domain, region);
  if (!layers) return { fault: notLayered(flaw) };
  const isClear = (face: number): boolean =>
    Boolean(surroundings && !surroundings.inPml.has(face >> 2));
  const walls = boundingWalls(domain, facesWhere(region, isClear), region);
  const ahead = walls.filter(({ normal }) => dot(normal, direction) > GRAZING);
  const isUniform = layers.interfaces.length === 0;
  if (isUniform && !(surroundings?.reflects && ahead.length === 1)) return {};
  const upright = isUniform ? { ...layers, normal: ahead[0].normal } : layers;
  const stack = dot(upright.normal, direction) < 0 ? reversed(upright) : upright;
  const { normal } = stack;
  const isAlong = (vector: Vec3): boolean =>
    Math.abs(dot(vector, normal)) <= GRAZING * Math.hypot(...vector);

  // A surface with no sides, such as a plane across a cell, meets only the medium that it lies in.
  if (faces.every((face) => isParallel(outwardNormal(mesh, face), normal))) return {};
  if (!(mesh.periods ?? []).every(isAlong)) return {};
  if (isAlong(direction))
    return {
      fault: "The wave runs along the layers that this surface crosses. Tilt it towards them.",
    };
  if (isDispersive(stack.materials[0])) {
    return {
      fault:
        'The wave would come from a half-space with loss or poles. Let it come from the other side, or give that a constant "epsilon".',
    };
  }
  const ground = ahead.find((wall) => isParallel(wall.normal, normal));
  const blocking = walls.find((wall) => wall !== ground && !isAlong(wall.normal));
  if (blocking) {
    return {
      fault: `The wall with the normal ${formatVector(blocking.normal)} would reflect the wave, but is no ground behind its layers. Make it absorbing, or give it a PML.`,
    };
  }
  const obstacle = obstacleIn(domain, facesWhere(outside, isClear), walls, ground);
  if (obstacle !== undefined) return { fault: notLayered(faceCentroid(mesh, obstacle)) };
  return { stack: { ...stack, ...(ground && { ground }) }, faces: Uint32Array.from(faces) };
}

/** A face that is a sheet, a wall of a body, or a part of the ground that differs from the rest. */
function obstacleIn(
  domain: Domain,
  faces: number[],
  walls: Wall[],
  ground?: Wall,
): number | undefined {
  const { mesh, conditions } = domain;
  const [sheets, materialOf] = [sheetFaces(domain), wallMaterials(domain)];
  return faces.find((face) => {
    if (conditions[face] === Condition.interior) return sheets.has(face);
    const wall = walls.find((wall) => liesIn(domain, wall, faceCorners(mesh, face)));
    if (!wall) return conditions[face] !== Condition.absorbing;
    return wall === ground && !isSameWall(wall, materialOf(face));
  });
}
