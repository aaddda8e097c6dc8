/**
 * What lies outside the surface of a far field. The equivalence principle takes that to be one
 * lossless medium or flat layers, without sources, which plane walls may bound.
 */
import { atKey, InputError } from "../../base/errors.ts";
import { cross, dot, formatVector, norm, type Vec3 } from "../../base/vector.ts";
import { faceCentroid, faceCorners, faceVertex } from "../../mesh/geometry.ts";
import type { Selector } from "../../mesh/groups.ts";
import { type ConnectedMesh, OUTSIDE } from "../../mesh/mesh.ts";
import { freeEdges, selectFaces } from "../../mesh/sides.ts";
import { Condition, type Problem } from "../../physics/problem.ts";
import { sheetFaces } from "../../physics/sheets.ts";
import { type PlaneWave, polarizationsOf } from "../../physics/sources.ts";
import { findLayers, type Layering } from "../../physics/waves/find-layers.ts";
import { isParallel } from "../../physics/waves/frame.ts";
import { boundingWalls, facesWhere, liesIn, reachable } from "../../physics/waves/find-walls.ts";
import type { Wall } from "../../physics/waves/wall.ts";
import { describePlane, type ImagePlane, PERPENDICULAR } from "./images.ts";
import type { OrientedFace } from "./orient.ts";

/** Which walls stand for what, where the defaults are not meant. By default `pmc` is a plane of symmetry, and so is `pec` if the plane wave is its own image in it. */
export interface WallOptions {
  symmetry?: Selector;
  ground?: Selector;
}

/** The sine of the angle by which a wave may miss being its own image. */
const TILT = 0.01;

export class Exterior {
  /** 1 for each element that a wave can reach from the surface's outer side. */
  readonly holds: Uint8Array;
  /** Its walls, sheets and periodic faces, but for those in the PML and the surface's own. */
  readonly faces: number[];
  readonly planes: ImagePlane[];
  readonly layering: Layering;

  constructor(
    readonly problem: Problem,
    readonly surface: OrientedFace[],
    readonly wave: PlaneWave | undefined,
    options: WallOptions = {},
  ) {
    const { mesh, conditions, pml } = problem;
    const cut = new Set(surface.flatMap(({ face }) => [face, mesh.neighbours[face]]));
    cut.delete(OUTSIDE);
    const outer = surface.filter(({ sign }) => sign < 0).map(({ face }) => face >> 2);
    const inSheet = sheetFaces(problem);
    this.holds = reachable(problem, outer, cut);
    const clear = this.holds.slice();
    for (const element of pml?.elements ?? []) clear[element] = 0;
    this.faces = facesWhere(
      clear,
      (face) =>
        (conditions[face] !== Condition.interior || inSheet.has(face) || isPeriodic(mesh, face)) &&
        !cut.has(face),
    );
    const round = this.holds.slice();
    for (const { face } of surface) round[face >> 2] = 1;
    this.layering = findLayers(problem, round);
    this.planes = this.#findPlanes();
    for (const key of ["symmetry", "ground"] as const) {
      const walls = options[key];
      if (walls !== undefined) atKey([key], () => this.#declare(walls, key === "symmetry"));
    }
  }

  /** The image plane in which all of some points lie. They are in the mesh's unit. */
  planeThrough(points: Vec3[]): ImagePlane | undefined {
    return this.planes.find((plane) => liesIn(this.problem, plane, points));
  }

  /** Whether the plane wave is its own image in a plane. */
  isSymmetric({ normal, isElectric, load }: Wall): boolean {
    if (!this.wave || load) return false;
    const { direction } = this.wave;
    return polarizationsOf(this.wave).every((E) => {
      const across = isElectric ? E : cross(direction, E);
      return norm(cross(across, normal)) <= TILT * norm(across);
    });
  }

  /** Whether the plane wave includes its reflection from a plane. */
  isGroundOfWave({ normal }: Wall): boolean {
    const ground = this.wave?.stack?.ground;
    return Boolean(ground && isParallel(ground.normal, normal));
  }

  /**
   * The planes of the walls that are outside the surface or touch it, and that have all of
   * the field on one side. Unless they are at right angles to each other, their images never end.
   */
  #findPlanes(): ImagePlane[] {
    const lit = reachable(
      this.problem,
      this.surface.map(({ face }) => face >> 2),
    );
    const walls = boundingWalls(this.problem, [...this.faces, ...this.#wallsAtRim(lit)], lit);
    const areSquare = walls.every((wall, i) =>
      walls.slice(0, i).every(({ normal }) => Math.abs(dot(wall.normal, normal)) <= PERPENDICULAR),
    );
    return (areSquare ? walls : []).map((wall) => ({
      ...wall,
      isSymmetry: !this.isGroundOfWave(wall) && (!wall.isElectric || this.isSymmetric(wall)),
    }));
  }

  /** The walls and conducting sheets of some elements that share an edge with the rim of the surface. */
  #wallsAtRim(elements: Uint8Array): number[] {
    const { mesh, conditions } = this.problem;
    const rim = new Set(
      freeEdges(
        mesh,
        this.surface.map(({ face }) => face),
      ).flat(),
    );
    const isAtRim = (face: number): boolean =>
      [0, 1, 2].filter((i) => rim.has(faceVertex(mesh, face, i))).length > 1;
    return facesWhere(elements, (face) => conditions[face] !== Condition.interior && isAtRim(face));
  }

  #declare(walls: Selector, isSymmetry: boolean): void {
    const { mesh } = this.problem;
    for (const face of selectFaces(mesh, walls)) {
      const plane = this.planeThrough(faceCorners(mesh, face));
      if (plane && !(isSymmetry && plane.load)) {
        plane.isSymmetry = isSymmetry;
        continue;
      }
      const known =
        this.planes
          .filter(({ load }) => !load)
          .map(describePlane)
          .join(", ") || "none";
      throw new InputError(
        `Near ${formatVector(faceCentroid(mesh, face))} this is no plane pec or pmc wall with the ` +
          `whole mesh on one side. The walls that have images are: ${known}.`,
      );
    }
  }
}

/** Whether a face is joined to one with other vertices. */
export function isPeriodic({ elements, neighbours }: ConnectedMesh, face: number): boolean {
  const other = neighbours[face];
  if (other === OUTSIDE) return false;
  for (let i = 1; i < 4; i++) {
    const vertex = elements[face ^ i];
    if (
      vertex !== elements[other ^ 1] &&
      vertex !== elements[other ^ 2] &&
      vertex !== elements[other ^ 3]
    )
      return true;
  }
  return false;
}
