/**
 * Interval arithmetic: bounds on an expression over a box of its variables. Unlike samples, they
 * cannot miss a narrow feature. They may be too wide, and narrow as the box does.
 */
import { evaluator, type Expression, type Operation, OPERATIONS, VARIABLES } from "./expression.ts";

export type Interval = readonly [low: number, high: number];

/** Intervals of x, y, z and t. */
export type Box = readonly Interval[];

export type Bounds = (box: Box) => Interval;

const ANY: Interval = [-Infinity, Infinity];

/** The largest size in an interval. */
export function magnitude([low, high]: Interval): number {
  return Math.max(-low, high);
}

/** Whether bounds say anything of it. They do not of a user's function. */
export function hasBounds(expression: Expression): boolean {
  if (!("operands" in expression)) return true;
  const isKnown = expression.kind === "operation" || expression.kind === "table";
  return isKnown && expression.operands.every(hasBounds);
}

export function boundsOf(expression: Expression): Bounds {
  if (expression.kind === "constant") return () => [expression.value, expression.value];
  if (expression.kind === "variable") {
    const index = VARIABLES.indexOf(expression.name);
    return (box) => box[index];
  }
  if (expression.kind === "table") return tableBounds(expression);
  if (expression.kind !== "operation") return () => ANY;
  const [a, b, c] = expression.operands.map(boundsOf);
  const rule = RULES[expression.name];
  return (box) => {
    const bounds = rule(a(box), b?.(box), c?.(box));
    return bounds[0] <= bounds[1] ? bounds : ANY;
  };
}

function tableBounds(table: Extract<Expression, { kind: "table" }>): Bounds {
  const { knots, values } = table;
  const operand = boundsOf(table.operands[0]);
  const valueAt = evaluator({ ...table, operands: [{ kind: "variable", name: "t" }] });
  return (box) => {
    const [from, to] = operand(box);
    let [low, high] = hull(valueAt(0, 0, 0, from), valueAt(0, 0, 0, to));
    let first = 0;
    for (let jump = 2 ** 30; jump >= 1; jump /= 2) if (knots[first + jump] <= from) first += jump;
    for (let i = first; knots[i] < to; i++) {
      if (knots[i] > from) [low, high] = [Math.min(low, values[i]), Math.max(high, values[i])];
    }
    return [low, high];
  };
}

function hull(a: number, b: number, c = a, d = a): Interval {
  return [Math.min(a, b, c, d), Math.max(a, b, c, d)];
}

/** For a function that only rises or only falls, within its domain. */
function monotonic(name: Operation, least = -Infinity, most = Infinity): (a: Interval) => Interval {
  const f = OPERATIONS[name] as (x: number) => number;
  return ([low, high]) => hull(f(Math.max(low, least)), f(Math.min(high, most)));
}

function absolute([low, high]: Interval): Interval {
  return [Math.max(low, -high, 0), Math.max(-low, high)];
}

/** Zero times infinity is zero, since the infinity only stands for a large bound. */
function multiply([a, b]: Interval, [c, d]: Interval): Interval {
  return hull(a * c || 0, a * d || 0, b * c || 0, b * d || 0);
}

function divide(a: Interval, [low, high]: Interval): Interval {
  return multiply(a, low > 0 || high < 0 ? [1 / high, 1 / low] : ANY);
}

function power(base: Interval, [least, most]: Interval): Interval {
  if (least === most && least < 0) return divide([1, 1], power(base, [-least, -least]));
  const isWhole = least === most && Number.isInteger(least);
  const [low, high] = isWhole && least % 2 === 0 ? absolute(base) : base;
  if (low < 0 && !isWhole) return ANY;
  return hull(low ** least, low ** most, high ** least, high ** most);
}

function sine([low, high]: Interval): Interval {
  const reaches = (phase: number): boolean =>
    Math.ceil((low - phase) / (2 * Math.PI)) <= Math.floor((high - phase) / (2 * Math.PI));
  const [least, most] = hull(Math.sin(low), Math.sin(high));
  return [reaches(-Math.PI / 2) ? -1 : least, reaches(Math.PI / 2) ? 1 : most];
}

function cosine([low, high]: Interval): Interval {
  return sine([low + Math.PI / 2, high + Math.PI / 2]);
}

const RULES: Record<Operation, (a: Interval, b: Interval, c: Interval) => Interval> = {
  add: (a, b) => [a[0] + b[0], a[1] + b[1]],
  subtract: (a, b) => [a[0] - b[1], a[1] - b[0]],
  multiply,
  divide,
  pow: power,
  mod(a, b) {
    const [first, last] = divide(a, b).map(Math.floor);
    if (first !== last || b[0] !== b[1]) return hull(0, ...b);
    return [a[0] - first * b[0], a[1] - first * b[0]];
  },
  less: (a, b) => [Number(a[1] < b[0]), Number(a[0] < b[1])],
  lessOrEqual: (a, b) => [Number(a[1] <= b[0]), Number(a[0] <= b[1])],
  choose: ([low, high], a, b) => (low > 0 || high < 0 ? a : low === high ? b : hull(...a, ...b)),
  min: (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
  max: (a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])],
  negate: monotonic("negate"),
  abs: absolute,
  sign: monotonic("sign"),
  floor: monotonic("floor"),
  ceil: monotonic("ceil"),
  sqrt: monotonic("sqrt", 0),
  exp: monotonic("exp"),
  log: monotonic("log", 0),
  log10: monotonic("log10", 0),
  sin: sine,
  cos: cosine,
  tan: (a) => divide(sine(a), cosine(a)),
  asin: monotonic("asin", -1, 1),
  acos: monotonic("acos", -1, 1),
  atan: monotonic("atan"),
  atan2(y, x) {
    // The angle jumps along the negative x axis. Elsewhere it is extreme at the box's corners.
    if (x[0] <= 0 && y[0] <= 0 && y[1] >= 0) return [-Math.PI, Math.PI];
    const [a, b, c, d] = y.flatMap((one) => x.map((other) => Math.atan2(one, other)));
    return hull(a, b, c, d);
  },
  sinh: monotonic("sinh"),
  cosh: (a) => monotonic("cosh")(absolute(a)),
  tanh: monotonic("tanh"),
};
