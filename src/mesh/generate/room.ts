/**
 * A round cavity is a shape inside a hole that fills the box. Where it touches a plane that bounds
 * nothing but holes, the cusp between the two would distort it. So such planes are moved away.
 */
import type { Bounds } from "../mesh.ts";
import type { BoxOptions, Shape } from "./options.ts";
import { axisOf, cornersOf } from "./polygon.ts";
import { isRound, sectionExtent, shapeBounds } from "./shapes.ts";
import { perAxis } from "./solid.ts";

/** A round shape closer to a wall than this many cells would leave thin elements in between. */
const CLEARANCE = 0.2;

/** A gap of fewer cells than this is rounding. */
const ROUNDING = 1e-6;

const ENDS = ["min", "max"] as const;
type PolygonShape = Extract<Shape, { type: "polygon" }>;
type End = (typeof ENDS)[number];

/** The same cavity, with a cell between it and each wall that it touched. */
export function withRoomRoundCavity(options: BoxOptions): BoxOptions {
  const { min = [0, 0, 0], max = [1, 1, 1], cells, shapes = [], surfaces } = options;
  const [hole] = shapes;
  if (hole?.type !== "box" || !hole.hole) return options;
  if (min.some((x, axis) => hole.min[axis] > x || hole.max[axis] < max[axis])) return options;
  const parts = shapes.filter((shape) => !shape.hole);

  const counts = perAxis((axis) => (typeof cells === "number" ? cells : cells[axis]));
  const size = perAxis((axis) => (max[axis] - min[axis]) / counts[axis]);
  /** In cells: how far `inner` stays within `outer`. */
  const gap = (inner: Bounds, outer: Bounds, end: End, axis: number): number =>
    ((end === "min" ? 1 : -1) * (inner[end][axis] - outer[end][axis])) / size[axis];

  /** Whether the cavity curves up to a face of `bounds`, and has no face of its own on it or beyond. */
  const grazes = (bounds: Bounds, end: End, axis: number): boolean => {
    const near = parts
      .map((part) => ({
        cells: gap(shapeBounds(part), bounds, end, axis),
        curves: isRound(part) && sectionExtent(part)[axis] > 1e-7,
      }))
      .filter(({ cells }) => cells < CLEARANCE);
    return (
      near.some(({ curves }) => curves) &&
      near.every(({ cells, curves }) => cells > (curves ? -ROUNDING : ROUNDING))
    );
  };

  const [below, above] = ENDS.map((end) =>
    perAxis((axis) => Number(grazes({ min, max }, end, axis))),
  );
  const box = {
    min: perAxis((axis) => min[axis] - below[axis] * size[axis]),
    max: perAxis((axis) => max[axis] + above[axis] * size[axis]),
  };
  /** The bounds of a hole or a named surface, out at the wall on each side that the cavity only grazes. */
  const widened = (bounds: Bounds): Bounds => {
    const [low, high] = ENDS.map((end) =>
      perAxis((axis) => {
        const reachesWall = gap({ min, max }, bounds, end, axis) >= 0;
        const moves = reachesWall || grazes(bounds, end, axis);
        const isFlat = bounds.min[axis] === bounds.max[axis];
        return moves && !isFlat ? Math[end](bounds[end][axis], box[end][axis]) : bounds[end][axis];
      }),
    );
    return { min: low, max: high };
  };
  return {
    ...options,
    ...box,
    cells: perAxis((axis) => counts[axis] + below[axis] + above[axis]),
    shapes: shapes.map((shape) => {
      if (!shape.hole || isRound(shape)) return shape;
      const bounds = widened(shapeBounds(shape));
      return shape.type === "box" ? { ...shape, ...bounds } : extendedPrism(shape, bounds);
    }),
    surfaces: surfaces?.map((surface) =>
      "points" in surface ? surface : { ...surface, ...widened(surface) },
    ),
  };
}

/** The prism with each face that lies in its own bounds pushed out to `wider` ones. */
function extendedPrism(prism: PolygonShape, wider: Bounds): PolygonShape {
  const [along, bounds] = [axisOf(prism), shapeBounds(prism)];
  let corners = cornersOf(prism, 0);
  for (const axis of [0, 1, 2].filter((axis) => axis !== along)) {
    for (const end of ENDS.filter((end) => wider[end][axis] !== bounds[end][axis])) {
      corners = corners.flatMap((corner, i, all) => {
        const [before, here, after] = [-1, 0, 1].map(
          (step) => all.at((i + step) % all.length)![axis] === bounds[end][axis],
        );
        if (!here || !(before || after)) return [corner];
        const pushed = perAxis((a) => (a === axis ? wider[end][a] : corner[a]));
        return [...(before ? [] : [corner]), pushed, ...(after ? [] : [corner])];
      });
    }
  }
  const points = corners.map((corner) => corner.toSpliced(along, 1) as [number, number]);
  return { ...prism, points, from: wider.min[along], to: wider.max[along] };
}
