/** Gerber's apertures: the standard ones, and macros. Each is an area round the origin, in the file's unit. */
import { InputError } from "../../base/errors.ts";
import { difference, type Mark, painted, union } from "./clip.ts";
import { quoted } from "./drawing.ts";
import { circle, placed, placement, rectangle, regularPolygon, stroke } from "./figures.ts";
import {
  anticlockwise,
  type Area,
  distance,
  normal,
  plus,
  type Point,
  type Ring,
} from "./plane.ts";

const ORIGIN: Point = [0, 0];

/** Of a moiré's rings, and of the brackets within one another in an expression. */
const MOST_NESTED = 100;

function centred(width: number, height: number, [x, y] = ORIGIN): Ring {
  return rectangle({ min: [x - width / 2, y - height / 2], max: [x + width / 2, y + height / 2] });
}

function polygon(centre: Point, diameter: number, corners: number, degrees = 0): Ring {
  if (!Number.isInteger(corners) || corners < 3 || corners > 12) {
    throw new InputError(`A polygon has from 3 to 12 corners, not ${corners}.`);
  }
  return regularPolygon(centre, diameter / 2, corners, (degrees * Math.PI) / 180);
}

/** How many values each needs, how many come before those of its hole, and its outline. */
const STANDARD: Record<string, [number, number, (values: number[]) => Ring]> = {
  C: [1, 1, ([diameter]) => circle(ORIGIN, diameter)],
  R: [2, 2, ([width, height]) => centred(width, height)],
  O: [
    2,
    2,
    ([width, height]) => {
      const least = Math.min(width, height);
      const [x, y] = [(width - least) / 2, (height - least) / 2];
      return stroke([-x, -y], [x, y], least);
    },
  ],
  P: [2, 3, ([diameter, corners, degrees]) => polygon(ORIGIN, diameter, corners, degrees)],
};

export function isStandard(template: string): boolean {
  return Object.hasOwn(STANDARD, template);
}

/** Its outline, and then its hole if it has one. Older files have rectangular holes. */
export function standardAperture(template: string, values: number[]): Area {
  const [needed, beforeHole, outline] = STANDARD[template];
  if (values.length < needed || values.slice(0, needed).some((value) => value < 0)) {
    throw new InputError(`An aperture of type ${template} needs ${needed} values of 0 or more.`);
  }
  const [width, height] = values.slice(beforeHole);
  if (!(width > 0)) return [outline(values)];
  return [outline(values), (height ? centred(width, height) : circle(ORIGIN, width)).toReversed()];
}

function vectorLine([width, x1, y1, x2, y2]: number[]): Area {
  const [a, b]: Point[] = [
    [x1, y1],
    [x2, y2],
  ];
  if (distance(a, b) === 0) return [];
  const [right, half] = [normal([a, b]), width / 2];
  return [
    [plus(a, right, half), plus(b, right, half), plus(b, right, -half), plus(a, right, -half)],
  ];
}

function annulus(centre: Point, outer: number, inner: number): Area {
  return [circle(centre, outer), ...(inner > 0 ? [circle(centre, inner).toReversed()] : [])];
}

function crosshair(centre: Point, length: number, width: number): Area {
  return [centred(length, width, centre), centred(width, length, centre)];
}

interface Primitive {
  /** Whether an exposure stands before its values. */
  isExposed: boolean;
  /** Of the values between the exposure and the rotation. */
  count(values: number[]): number;
  area(values: number[]): Area;
}

const primitive = (count: number, area: Primitive["area"], isExposed = true): Primitive => ({
  isExposed,
  count: () => count,
  area,
});

/** By their codes. 2 and 22 are older forms of a line and a rectangle. */
const PRIMITIVES: Record<number, Primitive> = {
  1: primitive(3, ([diameter, x, y]) => [circle([x, y], diameter)]),
  2: primitive(5, vectorLine),
  20: primitive(5, vectorLine),
  21: primitive(4, ([width, height, x, y]) => [centred(width, height, [x, y])]),
  22: primitive(4, ([width, height, x, y]) => [
    rectangle({ min: [x, y], max: [x + width, y + height] }),
  ]),
  4: {
    isExposed: true,
    count: ([corners]) => 2 * corners + 3,
    area: ([corners, ...xy]) => [
      anticlockwise(
        Array.from({ length: Math.max(corners, 0) + 1 }, (_, i) => [xy[2 * i], xy[2 * i + 1]]),
      ),
    ],
  },
  5: primitive(4, ([corners, x, y, diameter]) => [polygon([x, y], diameter, corners)]),
  6: primitive(
    8,
    ([x, y, outer, thickness, gap, rings, width, length]) => {
      const diameters = Array.from(
        { length: Math.min(rings, MOST_NESTED) },
        (_, i) => outer - 2 * i * (thickness + gap),
      );
      const annuli = diameters
        .filter((one) => one > 0)
        .flatMap((one) => annulus([x, y], one, one - 2 * thickness));
      return union(annuli, crosshair([x, y], length, width));
    },
    false,
  ),
  7: primitive(
    5,
    ([x, y, outer, inner, gap]) =>
      difference(annulus([x, y], outer, inner), crosshair([x, y], 2 * outer, gap)),
    false,
  ),
};

/** `statements` are the macro's, and `values` become $1, $2 and so on. */
export function macroAperture(statements: readonly string[], values: number[]): Area {
  const variables = new Map(values.map((value, i) => [i + 1, value]));
  const marks: Mark[] = [];
  for (const written of statements) {
    if (/^\s*0(?![\d.])/.test(written)) continue;
    const statement = written.replace(/\s/g, "");
    const [, name, formula] = /^\$(\d+)=(.*)$/.exec(statement) ?? [];
    if (name) {
      variables.set(Number(name), evaluate(formula, variables));
      continue;
    }
    const [code, ...given] = statement
      .replace(/,$/, "")
      .split(",")
      .map((part) => evaluate(part, variables));
    if (!(code in PRIMITIVES))
      throw new InputError(`Its macro has ${quoted(written)}, and there is no primitive ${code}.`);
    const { isExposed, count, area } = PRIMITIVES[code];
    const own = given.slice(isExposed ? 1 : 0);
    if (!(own.length >= count(own)))
      throw new InputError(`Its macro has too few values in ${quoted(written)}.`);
    const turn = placement(ORIGIN, own[count(own)]);
    marks.push({
      area: area(own).map((ring) => placed(turn, ring)),
      isClear: isExposed && given[0] === 0,
    });
  }
  return painted(marks);
}

/** Arithmetic with x for times. A variable that was never set is 0. */
function evaluate(formula: string, variables: Map<number, number>): number {
  const tokens = formula.match(/\$\d+|[\d.]+(?:e[+-]?\d+)?|./gi) ?? [];
  let at = 0;
  const factor = (depth: number): number => {
    const token = tokens[at++];
    if (token === undefined || depth > MOST_NESTED) return NaN;
    if (token === "-" || token === "+") return (token === "-" ? -1 : 1) * factor(depth + 1);
    if (token[0] === "$") return variables.get(Number(token.slice(1))) ?? 0;
    if (token !== "(") return Number(token);
    const inner = sum(depth + 1);
    return tokens[at++] === ")" ? inner : NaN;
  };
  const product = (depth: number): number => {
    let value = factor(depth);
    while (/^[xX/]$/.test(tokens[at]))
      value = tokens[at++] === "/" ? value / factor(depth) : value * factor(depth);
    return value;
  };
  const sum = (depth: number): number => {
    let value = product(depth);
    while (/^[+-]$/.test(tokens[at])) value += (tokens[at++] === "-" ? -1 : 1) * product(depth);
    return value;
  };
  const value = sum(0);
  if (Number.isFinite(value) && at === tokens.length) return value;
  throw new InputError(`Its macro has ${quoted(formula)}, which gives no number.`);
}
