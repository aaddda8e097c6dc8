/** How the parts of a device look, and their projections onto the page. */
import { add, cross, dot, normalize, scale, subtract, type Vec3 } from "../../base/vector.ts";
import type { Facet, Segment } from "../../mesh/facets.ts";
import type { Bounds } from "../../mesh/mesh.ts";
import type { PartKind } from "../../solver/device.ts";
import { type Attributes, tag } from "../../output/markup.ts";
import { polyline, type Position, rounded } from "../svg.ts";
import { Lines } from "./lines.ts";
import type { Shape } from "./shapes.ts";

/** A parallel projection onto the page. */
export interface Projection {
  place(point: Vec3): Position;
  /** A unit vector towards the viewer. */
  eye: Vec3;
}

export interface Style {
  colour: string;
  width: number;
  dashes?: string;
  /** The opacity of its filling. */
  fill: number;
}

export type Styled = Shape & Style;

/** All show on a light page and on a dark one. */
const STYLES: Record<PartKind, Style> = {
  vacuum: { colour: "#999", width: 0.7, fill: 0 },
  material: { colour: "", width: 1, fill: 0.35 },
  pml: { colour: "#888", width: 1, dashes: "2 3", fill: 0.2 },
  conductor: { colour: "#d9771c", width: 2, fill: 0.6 },
  pmc: { colour: "#3b6fd4", width: 2, fill: 0.15 },
  absorbing: { colour: "#888", width: 2, dashes: "7 4", fill: 0 },
  periodic: { colour: "#9467d0", width: 2, dashes: "1 4", fill: 0 },
  impedance: { colour: "#a08c00", width: 2.5, fill: 0.6 },
  port: { colour: "#f0244f", width: 3, fill: 0.7 },
  source: { colour: "#d926c4", width: 1.3, fill: 0 },
  monitor: { colour: "#009e73", width: 1.3, dashes: "5 3", fill: 0 },
};

const MATERIAL_COLOURS = ["#3a9fdc", "#7cb342", "#e0b400", "#b0729e", "#26a69a", "#8d6e63"];

/** The length of a source's arrow, in the SVG's units. */
const ARROW = 30;

export function styled(shapes: Shape[]): Styled[] {
  let materials = 0;
  return shapes.map((shape) => {
    const style = STYLES[shape.kind];
    const colour = style.colour || MATERIAL_COLOURS[materials++ % MATERIAL_COLOURS.length];
    return { ...shape, ...style, colour };
  });
}

export function strokeOf({ colour, width, dashes }: Style): Attributes {
  return {
    fill: "none",
    stroke: colour,
    "stroke-width": width,
    "stroke-dasharray": dashes,
    "stroke-linejoin": "round",
  };
}

export function stroke(d: string, style: Style): string {
  return d && tag("path", { ...strokeOf(style), d });
}

export function fill(d: string, colour: string, opacity: number): string {
  return d && opacity > 0
    ? tag("path", { fill: colour, "fill-opacity": opacity.toFixed(2), d })
    : "";
}

/** The cosine between a facet's normal and the way to the viewer. */
export function facingEye([a, b, c]: Facet, { eye }: Projection): number {
  const normal = cross(subtract(b, a), subtract(c, a));
  return dot(normal, eye) / Math.sqrt(dot(normal, normal));
}

export function linesOf(segments: Segment[], view: Projection): Lines {
  const lines = new Lines();
  for (const [from, to] of segments) lines.add(view.place(from), view.place(to));
  return lines;
}

/** The edges of facets, all wound alike on the page. Those between neighbours cancel, and those on a fold add up. */
export function edgesOf(facets: Facet[], view: Projection): Lines {
  const lines = new Lines();
  for (const facet of facets) {
    const [a, b, c] = (facingEye(facet, view) > 0 ? facet : facet.toReversed()).map(view.place);
    lines.add(a, b).add(b, c).add(c, a);
  }
  return lines;
}

/** A part's point, arrow and line. A point that is `off` the plane is hollow. */
export function marks(shape: Styled, view: Projection, bounds: Bounds, off = false): string[] {
  const { point, direction, path = [], colour } = shape;
  const drawn = [
    stroke(
      polyline(path.length, (i) => view.place(path[i])),
      shape,
    ),
  ];
  if (point) drawn.push(disc(view.place(point), colour, off));
  if (direction) {
    const [from, to] = [bounds.min, add(bounds.min, direction)].map(view.place);
    const length = Math.sqrt(1 - dot(normalize(direction), view.eye) ** 2) * ARROW;
    const angle = (Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI;
    const [left, top] = view.place(point ?? entryOf(bounds, direction)).map(rounded);
    const tail = point ? -length / 2 : 0;
    const d = `M${rounded(tail)} 0h${rounded(length)}m-6 -4l6 4l-6 4`;
    const transform = `translate(${left} ${top}) rotate(${rounded(angle)})`;
    if (length > ARROW / 5)
      drawn.push(tag("path", { ...strokeOf({ ...shape, width: 2 }), d, transform }));
  }
  return drawn;
}

export function disc([left, top]: Position, colour: string, hollow = false): string {
  return tag("circle", {
    cx: rounded(left),
    cy: rounded(top),
    r: 3.5,
    stroke: colour,
    "stroke-width": 1.5,
    fill: hollow ? "none" : colour,
  });
}

/** Where a ray along `direction` through the middle enters the bounds. */
function entryOf({ min, max }: Bounds, direction: Vec3): Vec3 {
  const reach = Math.min(...subtract(max, min).map((size, i) => size / Math.abs(2 * direction[i])));
  return subtract(scale(add(min, max), 0.5), scale(direction, reach));
}
