/** GDSII stream files. */
import { InputError } from "../../base/errors.ts";
import { choices, suggest } from "../../base/suggest.ts";
import { ribbon, union } from "./clip.ts";
import type { Drawing } from "./drawing.ts";
import { placed, placement, stepsOf, stroke } from "./figures.ts";
import { type Block, figuresOn } from "./hierarchy.ts";
import {
  anticlockwise,
  type Area,
  distance,
  minus,
  plus,
  type Point,
  tangent,
  times,
} from "./plane.ts";

/** The records that matter here, by their codes. */
const RECORDS = {
  0x03: "UNITS",
  0x04: "ENDLIB",
  0x06: "STRNAME",
  0x08: "BOUNDARY",
  0x09: "PATH",
  0x0a: "SREF",
  0x0b: "AREF",
  0x0d: "LAYER",
  0x0e: "DATATYPE",
  0x0f: "WIDTH",
  0x10: "XY",
  0x11: "ENDEL",
  0x12: "SNAME",
  0x13: "COLROW",
  0x1a: "STRANS",
  0x1b: "MAG",
  0x1c: "ANGLE",
  0x21: "PATHTYPE",
  0x2d: "BOX",
  0x2e: "DATATYPE",
  0x30: "BGNEXTN",
  0x31: "ENDEXTN",
} as const;

/** The records of one element, each as its numbers. */
type Element = Partial<Record<(typeof RECORDS)[keyof typeof RECORDS], number[]>>;

export function isGdsii(bytes: Uint8Array): boolean {
  return [0, 6, 0, 2].every((byte, i) => bytes[i] === byte);
}

/** `layer` is a number, or a number and a data type as in 1/0. `unit` is the mesh's, in metres. */
export function readGdsii(
  bytes: Uint8Array,
  file: string,
  unit: number,
  layer?: string,
  cell?: string,
): Drawing {
  const { cells, metres } = readCells(bytes, file);
  const isMeant = (one: string): boolean => one === layer || one.startsWith(`${layer}/`);
  const figures = figuresOn(topCell(cells, file, cell), cells, { layer, isMeant, file });
  const scale = placement([0, 0], 0, [metres / unit, metres / unit]);
  const filled = (): Area =>
    union(figures.flatMap(({ area }) => area!.map((ring) => placed(scale, ring))));
  return { filled, enclosed: filled, pads: [] };
}

function topCell(cells: Map<string, Block>, file: string, name?: string): Block {
  const used = new Set(
    [...cells.values()].flatMap(({ references }) => references.map(({ name }) => name)),
  );
  // KLayout keeps its own data in a cell whose name starts with $$$.
  const tops = [...cells.keys()].filter((one) => !used.has(one) && !one.startsWith("$$$"));
  const found = cells.get(name ?? (tops.length === 1 ? tops[0] : ""));
  if (found) return found;
  const reason = name
    ? `The file has no cell "${name}". ${suggest(name, [...cells.keys()])}`
    : `The file has ${tops.length} top cells. Say which is meant, with "cell". ${choices(tops)}`;
  throw new InputError(reason, { file });
}

function readCells(bytes: Uint8Array, file: string): { cells: Map<string, Block>; metres: number } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const cells = new Map<string, Block>();
  let [element, metres]: [Element, number] = [{}, NaN];
  let cell: Block | undefined;
  for (let at = 0, length; ; at += length) {
    const refuse = (reason: string): never => {
      throw new InputError(`At byte ${at}: ${reason}`, { file });
    };
    length = at + 4 <= bytes.length ? view.getUint16(at) : 0;
    if (length < 4 || at + length > bytes.length) refuse("The file is cut short or damaged.");
    const record = RECORDS[bytes[at + 2] as keyof typeof RECORDS];
    const values = valuesOf(view, at + 4, length - 4, bytes[at + 3]);
    if (record === "ENDLIB")
      return metres > 0 ? { cells, metres } : refuse("The file has no UNITS.");
    if (record === "UNITS") metres = values[1];
    else if (record === "STRNAME")
      cells.set(nameOf(values), (cell = { figures: [], references: [] }));
    else if (record === "ENDEL") {
      const fault = cell ? addElement(cell, element, file) : "It is in no cell.";
      if (fault) refuse(`The element that ends here is damaged. ${fault}`);
      element = {};
    } else if (record === "XY") element.XY = (element.XY ?? []).concat(values);
    else if (record) element[record] = values;
  }
}

/** By the record's data type: bits, integers of 2 and 4 bytes, reals of 8, or letters. */
function valuesOf(view: DataView, start: number, length: number, type: number): number[] {
  const size = [1, 2, 2, 4, 4, 8][type] ?? 1;
  return Array.from({ length: Math.floor(length / size) }, (_, i) => {
    const at = start + i * size;
    if (size === 1) return view.getUint8(at);
    if (size === 2) return view.getUint16(at);
    if (size === 4) return view.getInt32(at);
    // A sign, a power of 16 in excess of 64, and a fraction of 56 bits.
    const [head, fraction] = [view.getUint8(at), Number(view.getBigUint64(at) & (2n ** 56n - 1n))];
    return (head & 0x80 ? -1 : 1) * (fraction / 2 ** 56) * 16 ** ((head & 0x7f) - 64);
  });
}

function nameOf(letters: number[]): string {
  return new TextDecoder().decode(Uint8Array.from(letters.filter(Boolean)));
}

/** Returns what is wrong with it, if anything. Texts and nodes add nothing. */
function addElement(
  { figures, references }: Block,
  element: Element,
  file: string,
): string | undefined {
  const { XY = [], LAYER, DATATYPE = [0], SNAME, STRANS = [0], MAG = [1], ANGLE = [0] } = element;
  const points = Array.from({ length: XY.length >> 1 }, (_, i): Point => [
    XY[2 * i],
    XY[2 * i + 1],
  ]);
  if (element.BOUNDARY ?? element.BOX ?? element.PATH) {
    if (!LAYER || points.length === 0) return "It has no layer, or no points.";
    const area = element.PATH ? pathArea(points, element) : [anticlockwise(points)];
    figures.push({ layer: `${LAYER[0]}/${DATATYPE[0]}`, area, place: { file } });
  } else if (element.SREF ?? element.AREF) {
    const [columns, rows] = element.COLROW ?? [1, 1];
    if (!SNAME || points.length < (element.AREF ? 3 : 1) || !(columns * rows > 0))
      return "It has no name, or no place.";
    if (STRANS[0] & 0x6) return "An absolute angle or magnification is not read: flatten the cell.";
    const [origin, across = origin, up = origin] = points;
    references.push({
      name: nameOf(SNAME),
      transform: placement(origin, ANGLE[0], [MAG[0], STRANS[0] & 0x8000 ? -MAG[0] : MAG[0]]),
      counts: [columns, rows],
      steps: [times(minus(across, origin), 1 / columns), times(minus(up, origin), 1 / rows)],
      place: { file },
    });
  }
  return undefined;
}

/** Its ends are flush for type 0, round for 1, longer by half the width for 2, and by given lengths for 4. */
function pathArea(
  given: Point[],
  { WIDTH = [0], PATHTYPE = [0], BGNEXTN = [0], ENDEXTN = [0] }: Element,
): Area {
  const [width, [type]] = [Math.abs(WIDTH[0]), PATHTYPE];
  const points = given.filter((p, i) => i === 0 || distance(p, given[i - 1]) > 0);
  if (width === 0 || points.length < 2) return [];
  const steps = stepsOf(points);
  const [before, after] =
    type === 2 ? [width / 2, width / 2] : type === 4 ? [BGNEXTN[0], ENDEXTN[0]] : [0, 0];
  const [first, last] = [
    plus(points[0], tangent(steps[0]), -before),
    plus(points.at(-1)!, tangent(steps.at(-1)!), after),
  ];
  const caps = type === 1 ? [steps[0], steps.at(-1)!].map((step) => stroke(...step, width)) : [];
  return [...ribbon([first, ...points.slice(1, -1), last], width), ...caps];
}
