/** `mesh.board`: a stack of layers, from layout files or from shapes. */
import * as z from "zod/mini";
import { InputError, type Key } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import { AIR, VIAS } from "../../mesh/board/options.ts";
import { SIDES } from "../../mesh/generate/options.ts";
import {
  converted,
  described,
  list,
  nonNegativeIn,
  positive,
  positiveIn,
  quantity,
  quantityIn,
} from "../values.ts";

const name = z.string().check(z.minLength(1));
const [coordinate, length] = [quantityIn("mesh"), positiveIn("mesh")];
const point = z.readonly(z.tuple([coordinate, coordinate]));

/** A page has no files, so a program may give the bytes. */
const file = z.union([name, z.custom<Uint8Array>((value) => value instanceof Uint8Array)]);

const layoutKeys = {
  file: described("A Gerber, DXF or GDSII file.", z.optional(file)),
  layer: described(
    "Of a DXF file, a name. Of a GDSII file, a number, or one such as 1/0.",
    z.optional(z.union([name, z.int()])),
  ),
  cell: described("Of a GDSII file: by default, its only top cell.", z.optional(name)),
};

const shapeKeys = {
  min: described("A rectangle's lowest corner.", z.optional(point)),
  max: described("A rectangle's highest corner.", z.optional(point)),
  points: described("A polygon's corners, or the middle line of a trace.", z.optional(list(point))),
  width: described("Of a trace.", z.optional(length)),
  center: described("Of a circle.", z.optional(point)),
  radius: described("Of a circle.", z.optional(length)),
};

/** The keys of each type of shape. */
const SHAPES = {
  rectangle: "min max",
  box: "min max",
  polygon: "points",
  trace: "points width",
  circle: "center radius",
} as const;

export type ShapeSpec = z.output<z.ZodMiniObject<typeof shapeKeys>>;

function checkShape<Shape extends ShapeSpec & { type?: keyof typeof SHAPES }>(shape: Shape): Shape {
  const { type, min, max, points, width } = shape;
  const given = Object.keys(shapeKeys)
    .filter((key) => shape[key as keyof ShapeSpec] !== undefined)
    .join(" ");
  if (!(type ? [SHAPES[type]] : Object.values(SHAPES)).some((keys) => keys === given)) {
    throw new InputError(
      'Give "min" and "max" for a rectangle, "points" for a polygon, "points" and "width" for a trace, or "center" and "radius" for a circle.',
    );
  }
  if (min?.some((low, axis) => low >= max![axis]))
    throw new InputError('It must exceed "min" in x and in y.', { key: ["max"] });
  if (points && points.length < (width ? 2 : 3))
    throw new InputError(`It needs ${width ? 2 : 3} points or more.`, { key: ["points"] });
  return shape;
}

const shape = z.strictObject({
  type: described(
    "It follows from the other keys.",
    z.optional(z.enum(Object.keys(SHAPES) as (keyof typeof SHAPES)[])),
  ),
  ...shapeKeys,
  hole: described("Erases the copper that came before it.", z.optional(z.boolean())),
  name: described(
    "Makes it a surface of its own and no copper, for a component or a port across a gap.",
    z.optional(name),
  ),
});

const layer = z.discriminatedUnion("type", [
  z.strictObject({
    type: described(
      "A sheet of metal. With no file and no shapes, it fills the outline.",
      z.literal("copper"),
    ),
    name: described("The name of its surface.", name),
    ...layoutKeys,
    shapes: described(
      "Drawn in turn, after the file.",
      z.optional(list(converted(shape, checkShape))),
    ),
  }),
  z.strictObject({
    type: z.literal("dielectric"),
    name: described('The name of its region, for "materials".', name),
    thickness: length,
  }),
]);

const outline = converted(z.strictObject({ ...layoutKeys, ...shapeKeys }), (given) =>
  given.file ? given : checkShape(given),
);

const ends = {
  from: described("A copper layer: by default, the lowest.", z.optional(name)),
  to: described("A copper layer: by default, the highest.", z.optional(name)),
};

const drill = z.strictObject({
  file: described("An Excellon file.", file),
  offset: described("Is added to its holes' places.", z.optional(point)),
  ...ends,
});

const feed = z.strictObject({
  name: described("The name of its surface.", name),
  at: described("A point on the trace.", point),
  from: described("The copper layer of the ground.", name),
  to: described("The copper layer of the trace.", name),
  width: described("By default, that of the trace.", z.optional(length)),
  angle: described(
    "The trace's direction in degrees from x, where its edges do not show it.",
    z.optional(quantity),
  ),
});

const margin = nonNegativeIn("mesh");

const keys = z.strictObject({
  layers: described("From the top down, with z = 0 at the bottom.", list(layer)),
  outline: described(
    "A layout file, or a shape. By default, a rectangle round the copper.",
    z.optional(z.union([file, outline])),
  ),
  crop: described(
    "Keeps only the part of the board within this shape.",
    z.optional(converted(z.strictObject(shapeKeys), checkShape)),
  ),
  drill: described(
    "An Excellon file, or several. Plated holes become vias.",
    z.optional(z.union([file, drill, list(z.union([file, drill]))])),
  ),
  vias: z.optional(list(z.strictObject({ at: point, diameter: length, ...ends }))),
  feeds: described("Surfaces across traces, for lumped ports.", z.optional(list(feed))),
  air: described(
    "How far the air reaches from the board: by default, 0.4 wavelengths.",
    z.optional(
      z.union([
        margin,
        z.partial(z.strictObject({ above: margin, below: margin, around: margin })),
      ]),
    ),
  ),
  frequency: described(
    "Hz. What the cells are sized for: by default, the monitors' highest.",
    z.optional(positiveIn("Hz")),
  ),
  refinement: described("Divides the size of every cell.", z.prefault(positive, 1)),
  detail: described("How far simplifying may move an edge.", z.optional(length)),
});

export type BoardSpec = z.output<typeof keys>;

export const boardSchema = converted(keys, (board) => {
  const { layers, feeds = [] } = board;
  const taken = new Set<string>([...SIDES, VIAS, AIR]);
  const claim = (name: string, key: Key): void => {
    if (taken.has(name.toLowerCase()))
      throw new InputError(`The board already has a "${name}". Choose another name.`, { key });
    taken.add(name.toLowerCase());
  };
  layers.forEach(({ type, name }, i) => {
    if (type !== "copper") return;
    claim(name, ["layers", i, "name"]);
    if (layers[i - 1]?.type === "copper")
      throw new InputError("Two layers of copper need a dielectric between them.", {
        key: ["layers", i],
      });
  });
  feeds.forEach(({ name }, i) => claim(name, ["feeds", i, "name"]));
  if (layers.length === 0) throw new InputError("A board needs a layer.", { key: ["layers"] });
  feeds.forEach((feed, i) => layersJoined(board, feed, ["feeds", i]));
  return board;
});

/** The places in `layers` of the two layers of copper that a feed or a via joins. */
export function layersJoined(
  { layers }: BoardSpec,
  given: { from?: string; to?: string },
  key: Key,
): { from: number; to: number } {
  const names = layers.flatMap(({ type, name }) => (type === "copper" ? name : []));
  const [from, to] = (["from", "to"] as const).map((end) => {
    const wanted = given[end] ?? names.at(end === "from" ? -1 : 0) ?? "";
    const index = layers.findIndex(
      ({ type, name }) => type === "copper" && name.toLowerCase() === wanted.toLowerCase(),
    );
    if (index >= 0) return index;
    throw new InputError(`There is no copper layer "${wanted}". ${suggest(wanted, names)}`, {
      key: [...key, end],
    });
  });
  if (from !== to) return { from, to };
  throw new InputError(
    'It must join two layers of copper. For a gap within one, give that layer a shape with a "name".',
    { key },
  );
}
