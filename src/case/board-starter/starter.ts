/** A first case for a folder of layout files. */
import { InputError } from "../../base/errors.ts";
import { drillOffset, type Targets } from "../../mesh/board/drills.ts";
import { piecesOf } from "../../mesh/layout/clip.ts";
import { type Drawing, layoutText } from "../../mesh/layout/drawing.ts";
import { readExcellon } from "../../mesh/layout/excellon.ts";
import { rectangle } from "../../mesh/layout/figures.ts";
import {
  type Area,
  between,
  boundsOf,
  contains,
  diagonalOf,
  distance,
  distanceTo,
  distanceToAny,
  formatLength,
  nearestOn,
  normal,
  plus,
  type Point,
  sidesOf,
  sizeOf,
} from "../../mesh/layout/plane.ts";
import { readLayout } from "../../mesh/layout/read.ts";
import { type FolderFile, FR4, surveyOf } from "./survey.ts";

const MM = 1e-3;

/** Of a board whose files do not give it, in mm. */
const THICKNESS = 1.6;

/** A piece of copper that covers this share of the board is no trace. */
const POUR = 0.4;

export function boardStarter(folder: string, files: readonly FolderFile[]): string {
  const survey = surveyOf(files);
  if (survey.copper.length === 0) {
    throw new InputError(
      "This folder has no Gerber file of a copper layer, and no DXF or GDSII file.",
      { file: folder },
    );
  }
  const drawings = survey.copper.map(drawn);
  const copper = drawings.map((drawing) => drawing?.filled() ?? []);
  const outline = (survey.outline && drawn(survey.outline)?.enclosed()) ?? [
    rectangle(boundsOf(copper.flat(2), THICKNESS)),
  ];
  const count = Math.max(copper.length, 2);
  const names = Array.from({ length: count }, (_, i) =>
    i === 0 ? "top" : i === count - 1 ? "bottom" : `inner${i}`,
  );
  const dielectrics = names.slice(1).map((_, i) => ({
    name: count === 2 ? "core" : `dielectric${i + 1}`,
    ...(survey.dielectrics?.[i] ?? { thickness: THICKNESS / (count - 1), ...FR4 }),
  }));

  const layers = names.flatMap((name, i) => {
    const file = survey.copper[i] ? `, file: ${JSON.stringify(survey.copper[i].path)}` : "";
    const note =
      survey.copper[i] && !drawings[i] ? ' # say which "layer" of the file is meant' : "";
    const below =
      dielectrics[i] &&
      `{ type: dielectric, name: ${dielectrics[i].name}, thickness: ${formatLength(dielectrics[i].thickness)} }`;
    return [`{ type: copper, name: ${name}${file} }${note}`, ...(below ? [below] : [])];
  });
  const targets = { outline, copper, pads: drawings.flatMap((drawing) => drawing?.pads ?? []) };
  const drills = survey.drills.flatMap((file) => drillEntry(file, targets, names));
  const feeds = feedPoints(survey.ports, copper[0], outline).map((at, i) => {
    const ground =
      names.find((_, k) => k > 0 && (!copper[k] || contains(copper[k], at))) ?? "bottom";
    return `{ name: port${i + 1}, at: ${pair(at)}, from: ${ground}, to: top }`;
  });
  const items = (lines: string[], indent = 6): string =>
    lines.map((line) => `${" ".repeat(indent)}- ${line}\n`).join("");
  const materials = dielectrics.map(
    ({ name, epsilon, lossTangent }) =>
      `{ region: ${name}, epsilon: ${epsilon}, lossTangent: ${lossTangent} }`,
  );
  const { min, max } = boundsOf(outline.flat());
  const guess = survey.dielectrics
    ? ""
    : " No file gave the stack, so these are guesses: correct them.";

  return `# The S-parameters of a board. See each layer and its feeds first, with: maxwell-dg mesh CASE
mesh:
  unit: mm
  board:
    # From the top down.${guess}
    layers:
${items(layers)}${survey.outline ? `    outline: ${JSON.stringify(survey.outline.path)}\n` : ""}${drills.length > 0 ? `    drill:\n${items(drills)}` : ""}\
${min[0] < max[0] ? `    # crop: { min: ${pair(min)}, max: ${pair(max)} } # a smaller part runs sooner\n` : ""}\
    # Each is a 50 Ω port across a trace. ${survey.ports.length > 0 ? "These are from the position file." : "These are guesses: move them to your ports."}
    feeds:
${items(feeds)}
precision: single
materials:
${items(materials, 2)}
# The cells are sized for the highest frequency.
monitors:
  - { type: s-parameters, name: s, frequencies: { from: 1 GHz, to: 6 GHz }, excite: [1] }
`;
}

function pair(point: Point): string {
  return `[${point.map((x) => Number(x.toFixed(4))).join(", ")}]`;
}

/** There is none if the case has yet to choose a layer or a cell of the file. */
function drawn({ path, bytes }: FolderFile): Drawing | undefined {
  try {
    return readLayout(bytes, { file: path }, MM);
  } catch (error) {
    if (error instanceof InputError && error.reason.includes("Say which")) return undefined;
    throw error;
  }
}

function drillEntry({ path, bytes }: FolderFile, targets: Targets, names: string[]): string[] {
  const { holes, span } = readExcellon(layoutText(bytes, path), path, MM);
  const plated = holes.filter(({ isPlated }) => isPlated);
  if (plated.length === 0 || (span && Math.min(...span) >= names.length)) return [];
  const keys = [`file: ${JSON.stringify(path)}`];
  if (span) keys.push(`from: ${names[span[1] - 1] ?? "bottom"}`, `to: ${names[span[0] - 1]}`);
  try {
    const offset = drillOffset(path, plated, undefined, targets, []);
    if (offset.some(Boolean)) keys.push(`offset: ${pair(offset)}`);
  } catch (error) {
    // The case's own run says what is wrong, and where to mend it.
    if (!(error instanceof InputError)) throw error;
  }
  return [`{ ${keys.join(", ")} }`];
}

/** On the traces nearest to the ports, or else to the two ends of the longest trace. */
function feedPoints(ports: Point[], top: Area, outline: Area): Point[] {
  const traces = piecesOf(top).filter((piece) => sizeOf(piece) < POUR * sizeOf(outline));
  if (traces.length === 0) return ports.length > 0 ? ports : [[0, 0]];
  // Position files may count from the board's lower left corner.
  const origin: Point = ports.every((port) => contains(outline, port))
    ? [0, 0]
    : boundsOf(outline.flat()).min;
  const longest = traces.reduce((a, b) => (diagonalOf(b) > diagonalOf(a) ? b : a));
  const { min, max } = boundsOf(longest[0]);
  const axis = max[0] - min[0] >= max[1] - min[1] ? 0 : 1;
  const middles = sidesOf([longest[0]])
    .map((side) => between(...side))
    .sort((a, b) => a[axis] - b[axis]);
  if (ports.length === 0)
    return [middles[0], middles.at(-1)!].map((end) => ontoTrace(end, [longest]));
  return ports
    .map((port) => plus(port, origin))
    .map((at) => (traces.some((trace) => contains(trace, at)) ? at : ontoTrace(at, traces)));
}

/** The centre of the largest circle within a trace that touches its edge where that is nearest to the point. */
function ontoTrace(at: Point, traces: Area[]): Point {
  const sides = sidesOf(traces.flat());
  const side = sides.reduce((a, b) => (distanceTo(b, at) < distanceTo(a, at) ? b : a));
  const inside = (depth: number): Point => plus(nearestOn(side, at), normal(side), -depth);
  let depth = distance(...side) / 100;
  while (distanceToAny(sides, inside(1.02 * depth)) > depth) depth *= 1.02;
  return inside(depth);
}
