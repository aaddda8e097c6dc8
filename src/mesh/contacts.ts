// Outside faces are conductors by default, so none may lie against the mesh unnoticed.
import { DisjointSets } from "../base/disjoint-sets.ts";
import { InputError } from "../base/errors.ts";
import { add, formatVector, scale, subtract, type Vec3 } from "../base/vector.ts";
import { BoxTree } from "./box-tree.ts";
import { FaceMatcher, outsideFaces, pointBeyond } from "./face-match.ts";
import { barycentric, elementBox, faceCentroid, faceCorners, faceVertex } from "./geometry.ts";
import { groupLabel, taggedFaces } from "./groups.ts";
import { holeWarnings } from "./holes.ts";
import { type ConnectedMesh, elementCount, elementNumber } from "./mesh.ts";
import { checkShapes } from "./validate.ts";

/** The narrowest gap that is taken as meant, over a face's width. A tag shows intent. */
const UNTAGGED_GAP = 1e-3;
const TAGGED_GAP = 1e-6;

/** How far from a face's centre towards each corner it is also probed. */
const TO_CORNER = 0.95;

/**
 * Welds coincident faces that have no tag, warns of those that have one and of jagged holes, and
 * refuses parts that touch or overlap in any other way.
 */
export function resolveContacts(mesh: ConnectedMesh): ConnectedMesh {
  const tagged = taggedFaces(mesh);
  const outside = outsideFaces(mesh);
  const matcher = new FaceMatcher(mesh, outside);
  const paired = new Uint8Array(tagged.length);
  const seams: Seam[] = [];
  const walls = new Set<number>();
  for (const face of outside) {
    const match = paired[face] ? undefined : matcher.find(face);
    if (!match) continue;
    if (!match.opposed || paired[match.face]) throw contactError(mesh, face, match.face >> 2);
    paired[face] = paired[match.face] = 1;
    if (tagged[face] || tagged[match.face]) walls.add(face).add(match.face);
    else seams.push({ face, other: match.face, corners: match.corners });
  }

  const free = outside.filter((face) => !paired[face] && !liesOnBounds(mesh, face));
  const grazing = checkContact(mesh, free, tagged);
  const welded = seams.length > 0 ? weld(mesh, seams) : mesh;
  const warnings = [
    ...welded.warnings,
    ...(walls.size > 0 ? [wallWarning(mesh, walls)] : []),
    ...(grazing ? [grazingWarning(grazing)] : []),
    ...holeWarnings(welded, free),
  ];
  return { ...welded, warnings };
}

/** Nothing can lie beyond a face in a side of the bounding box. */
function liesOnBounds(mesh: ConnectedMesh, face: number): boolean {
  const corners = faceCorners(mesh, face);
  return [mesh.bounds.min, mesh.bounds.max].some((side) =>
    side.some((end, axis) => corners.every((corner) => corner[axis] === end)),
  );
}

interface Seam {
  face: number;
  other: number;
  /** The corner of `other` at each corner of `face`. */
  corners: number[];
}

/**
 * Probes just beyond each face. An element at its centre is refused. One near a corner alone may
 * also be across a narrow wedge, so that place is only returned.
 */
function checkContact(mesh: ConnectedMesh, faces: number[], tagged: Uint8Array): Vec3 | undefined {
  const probes = faces.flatMap((face) => {
    const centre = faceCentroid(mesh, face);
    const close = pointBeyond(mesh, face, TAGGED_GAP);
    return [
      tagged[face] ? close : pointBeyond(mesh, face, UNTAGGED_GAP),
      ...faceCorners(mesh, face).map((corner) =>
        add(close, scale(subtract(corner, centre), TO_CORNER)),
      ),
    ];
  });
  if (probes.length === 0) return undefined;
  const tree = BoxTree.ofPoints(probes);
  const box = new Float64Array(6);
  let element = 0;
  let grazing: Vec3 | undefined;
  const check = (probe: number): void => {
    const face = faces[probe >> 2];
    if (face >> 2 === element) return;
    if (barycentric(mesh, element, probes[probe]).some((weight) => weight < -1e-12)) return;
    if (probe % 4 === 0) throw contactError(mesh, face, element);
    grazing ??= probes[probe];
  };
  for (; element < elementCount(mesh); element++) {
    elementBox(mesh, element, 0, box);
    tree.search(box, check);
  }
  return grazing;
}

function grazingWarning(place: Vec3): string {
  return (
    `Parts of the mesh touch near ${formatVector(place)}, over a small share of faces that do not ` +
    "match. These stay walls, so no field passes there. To join the parts, mesh them together."
  );
}

function contactError(mesh: ConnectedMesh, face: number, element: number): InputError {
  return new InputError(
    `Parts of the mesh touch or overlap near ${formatVector(faceCentroid(mesh, face))}, but ` +
      `their faces do not match (elements ${elementNumber(mesh, face >> 2)} and ` +
      `${elementNumber(mesh, element)}). Mesh them together, so that they share their faces ` +
      "(in Gmsh, with BooleanFragments or Coherence).",
    { file: mesh.file },
  );
}

/** Makes the two faces of each seam neighbours, with the same vertices. */
function weld(mesh: ConnectedMesh, seams: Seam[]): ConnectedMesh {
  const sets = new DisjointSets();
  const root = (vertex: number): number => sets.find(vertex);
  const neighbours = mesh.neighbours.slice();
  for (const { face, other, corners } of seams) {
    neighbours[face] = other;
    neighbours[other] = face;
    corners.forEach((j, i) => sets.join(faceVertex(mesh, face, i), faceVertex(mesh, other, j)));
  }
  const welded = {
    ...mesh,
    neighbours,
    elements: mesh.elements.map(root),
    surfaces: mesh.surfaces.map((surface) => ({
      ...surface,
      triangles: surface.triangles.map(root),
    })),
  };
  const warning =
    `Parts of the mesh touch without sharing nodes. They were welded at ${pairs(seams.length)} ` +
    `of coincident faces, the first near ${formatVector(faceCentroid(mesh, seams[0].face))}. ` +
    "To keep a wall there, tag those faces.";
  return { ...welded, warnings: [...mesh.warnings, warning, ...checkShapes(welded, mesh.bounds)] };
}

function wallWarning(mesh: ConnectedMesh, walls: Set<number>): string {
  const surfaces = mesh.surfaces.filter(({ faces }) => faces.some((face) => walls.has(face)));
  const [first] = walls;
  return (
    `Parts of the mesh touch without sharing nodes at ${pairs(walls.size / 2)} of tagged faces, ` +
    `the first near ${formatVector(faceCentroid(mesh, first))}, on surface ` +
    `${surfaces.slice(0, 6).map(groupLabel).join(", ")}. These stay walls, conducting unless ` +
    "the case says otherwise. Remove their tags to have them welded."
  );
}

function pairs(count: number): string {
  return count === 1 ? "one pair" : `${count} pairs`;
}
