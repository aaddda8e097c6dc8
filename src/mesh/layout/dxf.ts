/** DXF drawings, in ASCII. */
import { InputError, type Place } from "../../base/errors.ts";
import { difference, evenOdd, ribbon, union } from "./clip.ts";
import { closedRings, type Drawing, quoted } from "./drawing.ts";
import {
  controlsOf,
  ellipse,
  type Group,
  Groups,
  hatchRings,
  polyline,
  spline,
} from "./dxf-curves.ts";
import { placement, transformed } from "./figures.ts";
import { type Block, type Figure, figuresOn, moved, type Reference } from "./hierarchy.ts";
import {
  anticlockwise,
  type Area,
  contains,
  distance,
  indexed,
  normal,
  plus,
  type Point,
  type Ring,
  signedArea,
} from "./plane.ts";

/** In metres, by $INSUNITS. */
const UNITS: Record<number, number> = {
  1: 25.4e-3,
  2: 0.3048,
  4: 1e-3,
  5: 1e-2,
  6: 1,
  8: 25.4e-9,
  9: 25.4e-6,
  11: 1e-10,
  12: 1e-9,
  13: 1e-6,
  14: 0.1,
};

/** Entities with an area that is not read. Any other unknown one is a note or a dimension. */
const UNREAD = ["REGION", "3DSOLID", "BODY", "MLINE", "MESH", "MPOLYGON"];

interface Entity {
  type: string;
  groups: Groups;
  /** Of a POLYLINE. */
  vertices: Groups[];
  place: Place;
}

export function isDxf(text: string): boolean {
  return (
    /^(\s*999\n.*)*\s*0\s*\n\s*SECTION/.test(text.slice(0, 10_000)) ||
    text.startsWith("AutoCAD Binary DXF")
  );
}

/** `unit` is the mesh's, in metres, and is also taken for a file that names none. */
export function readDxf(text: string, file: string, unit: number, layer?: string): Drawing {
  const top: Block = { figures: [], references: [] };
  const blocks = new Map<string, Block>();
  const isMeant = (one: string): boolean => one.toLowerCase() === layer?.toLowerCase();
  let [section, block, factor] = ["", top, 1];
  const bases = new Map<Block, Point>();
  for (const entity of entitiesOf(text, file)) {
    const { type, groups, place } = entity;
    try {
      if (type === "SECTION") {
        section = groups.text(2) ?? "";
        const units = groups.parts(9).find((variable) => variable.text(9) === "$INSUNITS");
        if (units) factor = (UNITS[units.number(70)] ?? unit) / unit;
      } else if (type === "BLOCK") {
        blocks.set(groups.text(2)?.toUpperCase() ?? "", (block = { figures: [], references: [] }));
        bases.set(block, [groups.number(10, 0), groups.number(20, 0)]);
      } else if (type === "ENDBLK") block = top;
      // Group 67 marks what is on a sheet of paper, and not in the model.
      else if (["BLOCKS", "ENTITIES"].includes(section) && !groups.number(67, 0)) {
        const own = groups.text(8) ?? "0";
        if (UNREAD.includes(type) && (layer === undefined || isMeant(own))) {
          throw new InputError(`A ${type} is not read. Explode it into polylines.`);
        }
        const on = own === "0" && block !== top ? undefined : own;
        if (type === "INSERT") block.references.push({ ...referenceOf(entity), layer: on });
        else for (const figure of figuresOf(entity)) block.figures.push({ ...figure, layer: on });
      }
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.reason, place) : error;
    }
  }
  // A reference places its block's base point.
  for (const reference of [top, ...blocks.values()].flatMap(({ references }) => references)) {
    const [x, y] = bases.get(blocks.get(reference.name)!) ?? [0, 0];
    const [a, b, c, d] = reference.transform;
    reference.transform = [a, b, c, d, ...transformed(reference.transform, [[-x, -y]])[0]];
  }

  const scale = placement([0, 0], 0, [factor, factor]);
  const figures = figuresOn(top, blocks, { layer, isMeant, file }).map((figure) =>
    moved(figure, scale),
  );
  const filled = (): Area => {
    const rings = closedRings(
      figures.flatMap(({ points, place }) => (points?.length ? { points, place } : [])),
    );
    return union(
      figures.flatMap(({ area = [] }) => area),
      nested(rings),
    );
  };
  return { filled, enclosed: filled, pads: [] };
}

function entitiesOf(text: string, file: string): Entity[] {
  if (text.startsWith("AutoCAD Binary"))
    throw new InputError("This DXF file is binary. Save it as ASCII DXF.", { file });
  const lines = text.trimEnd().split("\n");
  const entities: Entity[] = [];
  let all: Group[] = [];
  for (let i = lines.findIndex((line) => line.trim()); i + 1 < lines.length; i += 2) {
    const [code, value] = [lines[i].trim(), lines[i + 1].trim()];
    if (!/^-?\d+$/.test(code))
      throw new InputError(`${quoted(code)} stands where a group code should.`, {
        file,
        line: i + 1,
      });
    if (Number(code) !== 0) all.push([Number(code), value]);
    else if (value === "EOF") return entities;
    else if (value === "VERTEX") entities.at(-1)?.vertices.push(new Groups((all = [])));
    else
      entities.push({
        type: value,
        groups: new Groups((all = [])),
        vertices: [],
        place: { file, line: i + 2 },
      });
  }
  throw new InputError("The file ends without EOF, so it is cut short.", {
    file,
    line: lines.length,
  });
}

/** An entity that faces down has its x axis reversed. */
function sideOf({ groups }: Entity): number {
  const [x, y, z] = [groups.number(210, 0), groups.number(220, 0), groups.number(230, 1)];
  if (Math.hypot(x, y) > 1e-6 * Math.abs(z))
    throw new InputError("This entity does not lie flat in x and y.");
  return Math.sign(z);
}

function referenceOf(entity: Entity): Reference {
  const { groups, place } = entity;
  const side = sideOf(entity);
  const [[x, y], degrees] = [groups.point(), side * groups.number(50, 0)];
  const spacings: Point[] = [
    [side * groups.number(44, 0), 0],
    [0, groups.number(45, 0)],
  ];
  const [column, row] = transformed(placement([0, 0], degrees), spacings);
  const [columns, rows] = [70, 71].map((code) => Math.max(Math.round(groups.number(code, 1)), 1));
  return {
    name: groups.text(2)?.toUpperCase() ?? "",
    transform: placement([side * x, y], degrees, [
      side * groups.number(41, 1),
      groups.number(42, 1),
    ]),
    counts: [columns, rows],
    steps: [column, row],
    place,
  };
}

function figuresOf(entity: Entity): Figure[] {
  const { type, groups, place } = entity;
  const flat = (figure: Omit<Figure, "place">): Figure[] => [
    moved({ ...figure, place }, placement([0, 0], 0, [sideOf(entity), 1])),
  ];
  switch (type) {
    case "LINE":
      return [{ points: [groups.point(), groups.point(11)], place }];
    case "ELLIPSE": {
      const ratio = sideOf(entity) * groups.number(40);
      return [
        {
          points: ellipse(
            groups.point(),
            groups.point(11),
            ratio,
            groups.number(41, 0),
            groups.number(42, 0),
          ),
          place,
        },
      ];
    }
    case "SPLINE":
      return [
        {
          points: spline(
            groups.number(71),
            groups.numbers(40),
            controlsOf(groups),
            groups.numbers(41),
          ),
          place,
        },
      ];
    case "CIRCLE":
    case "ARC": {
      const [from, to] = [50, 51].map((code) => (groups.number(code, 0) * Math.PI) / 180);
      return flat({ points: ellipse(groups.point(), [groups.number(40), 0], 1, from, to) });
    }
    case "LWPOLYLINE":
      return flat(wideLine(groups.parts(10), groups, [43, 43]));
    case "POLYLINE":
      if (groups.number(70, 0) & (16 | 64))
        throw new InputError("A mesh of faces is not read. Export its outline.");
      // The frame of a spline is among the vertices, with a flag of 16.
      return flat(
        wideLine(
          entity.vertices.filter((vertex) => !(vertex.number(70, 0) & 16)),
          groups,
          [40, 41],
        ),
      );
    case "SOLID":
    case "TRACE":
    case "3DFACE": {
      const codes = (type === "3DFACE" ? [10, 11, 12, 13] : [10, 11, 13, 12]).filter((code) =>
        groups.text(code),
      );
      return flat({ area: [anticlockwise(codes.map((code) => groups.point(code)))] });
    }
    case "HATCH":
      return flat({ area: evenOdd(hatchRings(groups)) });
    default:
      return [];
  }
}

/** A polyline, which is an area if it has a width. `codes` are those of its usual widths, at a side's start and end. */
function wideLine(vertices: Groups[], groups: Groups, codes: number[]): Omit<Figure, "place"> {
  const isClosed = Boolean(groups.number(70, 0) & 1);
  const points = polyline(vertices, isClosed);
  const widths = vertices
    .slice(0, isClosed ? undefined : -1)
    .map((vertex) =>
      codes.map((code, end) => vertex.number(40 + end, 0) || groups.number(code, 0)),
    );
  const distinct = [...new Set(widths.flat())];
  if (!distinct.some(Boolean)) return { points };
  if (distinct.length === 1) return { area: ribbon(points, distinct[0], isClosed) };
  const area = widths.flatMap(([first, last], i) => {
    const side = polyline([vertices[i], vertices[(i + 1) % vertices.length]], false);
    return side.slice(1).flatMap((b, k) => {
      const [a, count] = [side[k], side.length - 1];
      const [from, to] = [k, k + 1].map((step) => (first + ((last - first) * step) / count) / 2);
      const right = normal([a, b]);
      const corners = [
        plus(a, right, from),
        plus(b, right, to),
        plus(b, right, -to),
        plus(a, right, -from),
      ];
      return distance(a, b) > 0 ? [corners] : [];
    });
  });
  return { area };
}

/** A ring wholly within another is a hole in it, and one within that hole an island. Others just overlap. */
function nested(given: Ring[]): Area {
  const rings = given.map(anticlockwise).sort((a, b) => signedArea(b) - signedArea(a));
  const near = indexed(rings, (ring) => ring);
  const holesOf = new Map<Ring, Ring[]>();
  for (const ring of rings) {
    const [parent] = near([ring[0]], 0)
      .filter((other) => signedArea(other) > signedArea(ring) && isWithin(ring, other))
      .sort((a, b) => signedArea(a) - signedArea(b));
    const holes = holesOf.get(parent);
    if (holes) holes.push(ring);
    else holesOf.set(ring, []);
  }
  return [...holesOf].flatMap(([ring, holes]) =>
    holes.length > 0 ? difference([ring], holes) : [ring],
  );
}

/** A ring that shares an edge with the other is a part of the same shape, and not within it. */
function isWithin(ring: Ring, other: Ring): boolean {
  const step = 1e-6 * Math.sqrt(signedArea(other));
  const offsets: Point[] = [
    [1, 0.7],
    [-0.7, 1],
    [-1, -0.7],
    [0.7, -1],
  ];
  return ring.every((p) => offsets.every((offset) => contains([other], plus(p, offset, step))));
}
