/** A field on triangles, as an image: a port's mode, the current on metal, or a radiation pattern. */
import {
  add,
  cross,
  dot,
  nearestAxis,
  norm,
  normalize,
  scale,
  subtract,
  upright,
  type Vec3,
} from "../base/vector.ts";
import { tabulate } from "../element/matrix.ts";
import type { Facet, Segment } from "../mesh/facets.ts";
import { axisAlong } from "../output/grid.ts";
import type { Axis, ImagePlot, Outline } from "../solver/plot.ts";
import { extent } from "./scale.ts";
import { EYE } from "./svg.ts";

/** Its value in a triangle, at the point with these weights of the corners. A vector shows as its length and an arrow. */
export type SurfaceField = (triangle: number, weights: Vec3) => number | Vec3;

/** Along the image's longer side. */
const PIXELS = 240;
const ARROWS = 15;

/** A surface is flat if its depth is under this share of its width, as a circuit board's metal is. */
const FLAT = 0.1;

/** The brightness of a triangle that is seen edge on. */
const DARKEST = 0.45;

/** The directions to the right, upwards and towards the viewer. */
type View = readonly [right: Vec3, up: Vec3, eye: Vec3];

/** Corners are in metres. A flat surface is seen face on, with its `edges`, and any other from above one corner, with the axes x, y and z. */
export function surfaceImage(
  title: string,
  colour: Axis,
  triangles: readonly Facet[],
  field: SurfaceField,
  edges: Segment[] = [],
): ImagePlot {
  const corners = triangles.flat();
  const areas = triangles.map(({ 0: a, 1: b, 2: c }) => cross(subtract(b, a), subtract(c, a)));
  const normals = areas.map(normalize);
  const faceOn = viewAlong(upright(normalize(areas.reduce((a, b) => (norm(b) > norm(a) ? b : a)))));
  const [width, , depth] = faceOn.map((along) => lengthOf(rangeAlong(corners, along)));
  const isFlat = depth <= FLAT * width;
  const right = normalize(cross([0, 0, 1], EYE));
  const view: View = isFlat ? faceOn : [right, cross(EYE, right), EYE];
  const axes = isFlat ? [] : axesBeside(corners);

  const ranges = [0, 1].map((i) => rangeAlong(corners.concat(axes.flat()), view[i]));
  const longer = Math.max(...ranges.map(lengthOf));
  const [columns, rows] = ranges.map((range) => Math.ceil((PIXELS * lengthOf(range)) / longer));
  const pitch = [columns, rows].map((count, i) => lengthOf(ranges[i]) / count);
  const inPixels = (point: Vec3): Vec3 => [
    (dot(point, view[0]) - ranges[0][0]) / pitch[0] - 0.5,
    (dot(point, view[1]) - ranges[1][0]) / pitch[1] - 0.5,
    dot(point, view[2]),
  ];
  const projected = triangles.map((triangle) => triangle.map(inPixels));
  const seen = rasterise(projected, columns, rows);
  const sampleAt = (pixel: number): number | Vec3 => {
    if (seen[pixel] < 0) return NaN;
    const weights = weightsAt(projected[seen[pixel]], pixel % columns, Math.floor(pixel / columns));
    return field(seen[pixel], weights);
  };
  const values = new Float64Array(seen.length).map((_, pixel) => {
    const sample = sampleAt(pixel);
    return typeof sample === "number" ? sample : norm(sample);
  });

  const onPage = (point: Vec3): number[] => [dot(point, view[0]), dot(point, view[1])];
  const [, largest] = extent(colour, [values]);
  const stride = PIXELS / ARROWS;
  const [across, down] = [columns, rows].map((count) => Math.ceil(count / stride - 0.5));
  const arrows = tabulate(down, across, (row, column) => (row + 0.5) * columns + column + 0.5)
    .flat()
    .flatMap((place) => {
      const pixel = stride * place;
      const sample = sampleAt(pixel);
      if (typeof sample === "number") return [];
      // Lengths go as the root of the field, so that a singular edge leaves the rest visible.
      const size = longer / ARROWS / Math.sqrt(values[pixel] * largest);
      const at = [pixel % columns, Math.floor(pixel / columns)];
      const centre = at.map((index, i) => ranges[i][0] + (index + 0.5) * pitch[i]);
      return Number.isFinite(size) ? arrow(centre, onPage(scale(sample, size))) : [];
    });
  const outlines: Outline[] = [
    { kind: "arrow", segments: arrows },
    { kind: "axis", segments: axes.flat().flatMap(onPage) },
    { kind: "material", segments: isFlat ? edges.flat().flatMap(onPage) : [] },
  ];
  const [x, y] = ranges.map((range, i) => ({
    ...axisAlong([0, 0, 0], view[i], "uv"[i]),
    range,
  }));
  const image: ImagePlot = { kind: "image", title, x, y, colour, columns, values, outlines };
  if (isFlat) return image;
  const lit = normals.map((normal) => DARKEST + (1 - DARKEST) * Math.abs(dot(normal, EYE)));
  return {
    ...image,
    light: new Float32Array(seen).map((triangle) => (triangle < 0 ? 1 : lit[triangle])),
    marks: axes.map(([, tip], i) => ({ x: onPage(tip)[0], y: onPage(tip)[1], label: "xyz"[i] })),
  };
}

/** Across an axis, the two others run to the right and upwards in their order. */
export function viewAlong(normal: Vec3): View {
  const isAcrossX = nearestAxis(normal) === 0;
  const guide: Vec3 = isAcrossX ? [0, 1, 0] : [1, 0, 0];
  const right = normalize(subtract(guide, scale(normal, dot(guide, normal))));
  return [right, upright(cross(normal, right)), normal];
}

/** Three short lines along x, y and z, from the lowest corner of the points' bounds. */
function axesBeside(points: Vec3[]): [Vec3, Vec3][] {
  const units: Vec3[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const [x, y, z] = units.map((unit) => rangeAlong(points, unit));
  const length = Math.max(...[x, y, z].map(lengthOf)) / 5;
  const origin: Vec3 = [x[0] - length, y[0] - length, z[0]];
  return units.map((unit) => [origin, add(origin, scale(unit, length))]);
}

function rangeAlong(points: Vec3[], direction: Vec3): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < points.length; i++) {
    const along = dot(points[i], direction);
    low = Math.min(low, along);
    high = Math.max(high, along);
  }
  return [low, high];
}

function lengthOf([low, high]: readonly number[]): number {
  return high - low;
}

/** The nearest triangle at each pixel, or −1, by a depth buffer. Each corner is a column, a row and a depth. */
function rasterise(triangles: Vec3[][], columns: number, rows: number): Int32Array {
  const seen = new Int32Array(columns * rows).fill(-1);
  const depths = new Float64Array(seen.length).fill(-Infinity);
  triangles.forEach((corners, triangle) => {
    const { 0: a, 1: b, 2: c } = corners;
    const left = Math.max(Math.ceil(Math.min(a[0], b[0], c[0])), 0);
    const right = Math.min(Math.max(a[0], b[0], c[0]), columns - 1);
    const top = Math.min(Math.max(a[1], b[1], c[1]), rows - 1);
    for (let row = Math.max(Math.ceil(Math.min(a[1], b[1], c[1])), 0); row <= top; row++) {
      for (let column = left, pixel = row * columns + left; column <= right; column++, pixel++) {
        const weights = weightsAt(corners, column, row);
        if (!(weights[0] > -1e-9 && weights[1] > -1e-9 && weights[2] > -1e-9)) continue;
        const depth = weights[0] * a[2] + weights[1] * b[2] + weights[2] * c[2];
        if (depth <= depths[pixel]) continue;
        depths[pixel] = depth;
        seen[pixel] = triangle;
      }
    }
  });
  return seen;
}

/** Those of a triangle's corners, at a pixel. */
function weightsAt({ 0: a, 1: b, 2: c }: Vec3[], column: number, row: number): Vec3 {
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const second = ((column - a[0]) * (c[1] - a[1]) - (row - a[1]) * (c[0] - a[0])) / area;
  const third = ((b[0] - a[0]) * (row - a[1]) - (b[1] - a[1]) * (column - a[0])) / area;
  return [1 - second - third, second, third];
}

/** The segments of a shaft through `centre`, and of its head. */
function arrow([x, y]: number[], [dx, dy]: number[]): number[] {
  const tip = [x + dx / 2, y + dy / 2];
  const barbs = [1, -1].map((side) => [x + (dx + side * dy) / 5, y + (dy - side * dx) / 5]);
  return [[x - dx / 2, y - dy / 2], ...barbs].flatMap((end) => [...end, ...tip]);
}
