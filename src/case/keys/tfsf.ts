/** A source's `surface`: where a wave comes in, and which elements then hold the total field. */
import { InputError } from "../../base/errors.ts";
import { dot, formatVector, subtract, type Vec3 } from "../../base/vector.ts";
import {
  centroid,
  faceCentroid,
  faceCorners,
  longestEdge,
  outwardNormal,
} from "../../mesh/geometry.ts";
import type { Selector } from "../../mesh/groups.ts";
import { elementCount, OUTSIDE } from "../../mesh/mesh.ts";
import { enclosed, selectFaces } from "../../mesh/sides.ts";
import { isSameMedium, type Material } from "../../physics/material.ts";
import { Condition, inlets, type Domain, type Problem } from "../../physics/problem.ts";
import { type IncidentField, type Source } from "../../physics/sources.ts";

type Tfsf = Required<Pick<IncidentField, "faces" | "totalField">>;

/** A flat surface keeps within this share of its elements' size of its plane. */
const FLAT = 1e-3;

export function resolveTfsf(domain: Domain, surface: Selector, direction?: Vec3): Tfsf {
  const { mesh, conditions } = domain;
  const named = selectFaces(mesh, surface);
  // A wall has the mesh on one side only, so it needs no direction.
  const totalField =
    !direction && named.every((face) => mesh.neighbours[face] === OUTSIDE)
      ? new Uint8Array(elementCount(mesh)).fill(1)
      : enclosed(mesh, named, (face) => conditions[face] !== Condition.interior, direction);
  const faces = named
    .map((face) => (totalField[face >> 2] ? face : mesh.neighbours[face]))
    .filter(
      (face) => conditions[face] === Condition.interior || conditions[face] === Condition.absorbing,
    );
  if (faces.length > 0) return { faces: Uint32Array.from(faces), totalField };
  throw new InputError(
    "No wave can come in through this surface. It must lie inside the mesh, or be an absorbing " +
      "wall that the wave travels away from.",
  );
}

/**
 * A flat surface inside the mesh that may end anywhere, as a beam's can where the beam has faded.
 * The total field is beyond its plane. Nothing if the surface is not such.
 */
export function openPlane(domain: Domain, surface: Selector, direction: Vec3): Tfsf | undefined {
  const { mesh, conditions } = domain;
  const named = selectFaces(mesh, surface);
  const normal = outwardNormal(mesh, named[0]);
  const way = Math.sign(dot(normal, direction));
  const heightOf = (point: Vec3): number =>
    way * dot(normal, subtract(point, faceCentroid(mesh, named[0])));
  const isFlat = named.every((face) =>
    faceCorners(mesh, face).every(
      (corner) => Math.abs(heightOf(corner)) < FLAT * longestEdge(mesh, face >> 2),
    ),
  );
  if (way === 0 || !isFlat || named.some((face) => conditions[face] !== Condition.interior))
    return undefined;
  const totalField = Uint8Array.from(domain.materialOf, (_, element) =>
    Number(heightOf(centroid(mesh, element)) > 0),
  );
  const faces = Uint32Array.from(named, (face) =>
    totalField[face >> 2] ? face : mesh.neighbours[face],
  );
  return { faces, totalField };
}

/** The one material on both sides of a TF/SF surface, in which a plane wave must travel. `fault` says why layers would not do. */
export function mediumAt(domain: Domain, faces: Uint32Array, fault?: string): Material {
  const { mesh } = domain;
  const medium = materialBehind(domain, faces[0]);
  const odd = [...faces]
    .flatMap((face) => [face, mesh.neighbours[face]])
    .find((face) => face !== OUTSIDE && !isSameMedium(materialBehind(domain, face), medium));
  if (odd === undefined) return medium;
  throw new InputError(
    fault ??
      "A plane wave needs one lossless material on both sides of this surface, which it lacks near " +
        `${formatVector(faceCentroid(mesh, odd))}. Move the surface clear of all bodies.`,
  );
}

/** Adds the absorbing faces of the total-field region that the wave's own medium touches. */
export function withAbsorbingWalls(
  domain: Domain,
  { faces, totalField }: Tfsf,
  medium: Material,
): Tfsf {
  const walls = inlets(domain).filter(
    (face) => totalField[face >> 2] && isSameMedium(materialBehind(domain, face), medium),
  );
  return { faces: Uint32Array.from(new Set([...faces, ...walls])), totalField };
}

/** The sources, which no longer come in through the walls behind a PML. */
export function clearOfPml({ sources, pml, mesh }: Problem): Source[] {
  const inPml = new Set(pml?.elements);
  return sources.map((source, index) => {
    const { incident } = source;
    if (!incident?.faces) return source;
    const faces = incident.faces.filter((face) => !inPml.has(face >> 2));
    const isInner = (face: number): boolean => mesh.neighbours[face] !== OUTSIDE;
    const crosses = incident.faces.some((face) => inPml.has(face >> 2) && isInner(face));
    // A beam should have faded by the PML, and a check sees to that.
    if (faces.length > 0 && (!crosses || "waist" in incident))
      return { ...source, incident: { ...incident, faces } };
    const reason =
      "This surface reaches into the perfectly matched layer. Keep it within the layer's front.";
    throw new InputError(reason, { key: ["sources", index, "surface"] });
  });
}

function materialBehind({ materials, materialOf }: Domain, face: number): Material {
  return materials[materialOf[face >> 2]];
}
