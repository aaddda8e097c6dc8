import type { Vec3 } from "../../base/vector.ts";

/** The walls of a box, in the order of their tags 1 to 6. */
export const SIDES = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"] as const;

type Side = (typeof SIDES)[number];

/** A box to be meshed. All lengths are in the mesh's unit. */
export interface BoxOptions {
  /** The lowest corner: [0, 0, 0] by default. */
  min?: Vec3;
  /** The highest corner: [1, 1, 1] by default. */
  max?: Vec3;
  /** The cells along every axis, or along each. Grading, box shapes and surfaces can add more. */
  cells: number | Vec3;
  /** Where the cells are finer than `cells` makes them. */
  grading?: Grading;
  /** Multiplies the cells of every stretch between two required planes: by each factor in turn, rounding up. */
  refine?: number | readonly number[];
  /** Bodies whose surfaces the elements follow. Where they overlap, the later one wins. */
  shapes?: readonly Shape[];
  /** Absorbing layers added outside the box as the region "pml". A number gives their `cells`. */
  pml?: number | PmlOptions;
  /** Named surfaces that bound no region. */
  surfaces?: readonly BoxSurface[];
  /** For each axis, the places of sharp edges and the size of the cells next to them. */
  edges?: readonly (readonly Zone[])[];
  /** Whether elements bend to follow round shapes: true by default. */
  curved?: boolean;
  /** Of the curved elements' maps: 4 by default. */
  geometryDegree?: number;
}

interface Grading {
  x?: readonly Zone[];
  y?: readonly Zone[];
  z?: readonly Zone[];
  /** The ratio by which neighbouring cells grow away from a zone, above 1: 1.4 by default. */
  growth?: number;
}

/** A stretch of one axis with cells no longer than `size`. It may be one point: `from` = `to`. */
export interface Zone {
  from: number;
  to: number;
  size: number;
}

export type Shape = RoundShape | BoxShape | PolygonShape;

export type RoundShape = SphereShape | EllipsoidShape | CylinderShape | ConeShape | TorusShape;

interface NamedShape {
  /** The name of its region and of its surface. Shapes of one name share them. */
  name: string;
  /** Leaves its inside out of the mesh, so that it has a surface but no region. */
  hole?: boolean;
}

interface SphereShape extends NamedShape {
  type: "sphere";
  center: Vec3;
  radius: number;
}

interface BoxShape extends NamedShape {
  type: "box";
  min: Vec3;
  max: Vec3;
}

export interface CylinderShape extends NamedShape {
  type: "cylinder";
  /** The centres of its two ends. */
  from: Vec3;
  to: Vec3;
  radius: number;
}

interface EllipsoidShape extends NamedShape {
  type: "ellipsoid";
  center: Vec3;
  /** Its semi-axes along x, y and z. */
  radii: Vec3;
}

export interface ConeShape extends Omit<CylinderShape, "type"> {
  type: "cone";
  /** The radius at `to`, where `radius` is that at `from`: 0 by default. */
  endRadius?: number;
}

interface TorusShape extends NamedShape {
  type: "torus";
  center: Vec3;
  /** The normal of its plane: z by default. */
  axis?: Vec3;
  /** From its centre to the middle of its tube. */
  radius: number;
  tubeRadius: number;
}

/** A polygon that does not cross itself, in a plane normal to an axis. */
export interface Polygon {
  /** z by default. */
  axis?: "x" | "y" | "z";
  /** Its corners in turn, as the other two coordinates in the order x, y, z. */
  points: readonly (readonly [number, number])[];
}

interface PolygonShape extends NamedShape, Polygon {
  type: "polygon";
  /** The levels along its axis between which it is extruded. */
  from: number;
  to: number;
}

interface PmlOptions {
  /** The cells across each layer. */
  cells: number;
  /** Of each layer: by default its cells are as long as the box's cell next to it. */
  thickness?: number;
  /** The walls that get a layer: all six by default. */
  sides?: readonly Side[];
}

/**
 * The faces of an axis-aligned box, a rectangle where `min` equals `max` in one axis, or a polygon
 * at the level `at` along its axis.
 */
export type BoxSurface = { name: string } & ({ min: Vec3; max: Vec3 } | (Polygon & { at: number }));
