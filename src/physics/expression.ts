import type { Vec3 } from "../base/vector.ts";
import { type Grid, interpolate } from "./grid.ts";

/**
 * Real functions of x, y, z (metres) and t (seconds), as trees. Formulas, named signals and exact
 * solutions all become expressions, which the kernels evaluate on many points at a time.
 */
export type Expression =
  | { kind: "constant"; value: number }
  | { kind: "variable"; name: Variable }
  | { kind: "operation"; name: Operation; operands: Expression[] }
  /** Linear between the knots, which ascend, and constant beyond them. */
  | { kind: "table"; knots: Float64Array; values: Float64Array; operands: [Expression] }
  /** Cubic between the samples of a `Grid`, given a place along each axis in units of samples. */
  | { kind: "grid"; grid: Grid; operands: [Expression, Expression, Expression] }
  /** A function of the user's program, given up to four operands. It runs on the main thread. */
  | { kind: "callback"; call: (...operands: number[]) => number; operands: Expression[] };

export const VARIABLES = ["x", "y", "z", "t"] as const;
export type Variable = (typeof VARIABLES)[number];

/** What each operation means. A function's `length` is its number of operands; truth is 1. */
export const OPERATIONS = {
  add: (a: number, b: number) => a + b,
  subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b,
  divide: (a: number, b: number) => a / b,
  pow: Math.pow,
  mod: (a: number, b: number) => a - b * Math.floor(a / b),
  less: (a: number, b: number) => Number(a < b),
  lessOrEqual: (a: number, b: number) => Number(a <= b),
  choose: (condition: number, a: number, b: number) => (condition !== 0 ? a : b),
  min: Math.min,
  max: Math.max,
  negate: (a: number) => -a,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  ceil: Math.ceil,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
} as const;
export type Operation = keyof typeof OPERATIONS;

export function constant(value: number): Expression {
  return { kind: "constant", value };
}

export function variable(name: Variable): Expression {
  return { kind: "variable", name };
}

function isZero(expression: Expression): boolean {
  return expression.kind === "constant" && expression.value === 0;
}

/** An operation on expressions or numbers, worked out at once if they are all constant. */
export function apply(name: Operation, ...given: (Expression | number)[]): Expression {
  const operands = given.map((item) => (typeof item === "number" ? constant(item) : item));
  const expression: Expression = { kind: "operation", name, operands };
  const isConstant = operands.every((operand) => operand.kind === "constant");
  return isConstant ? constant(evaluator(expression)(0, 0, 0, 0)) : expression;
}

/** Leaves out the terms that are zero. */
export function sum(...terms: Expression[]): Expression {
  const [first = constant(0), ...rest] = terms.filter((term) => !isZero(term));
  return rest.reduce((total, term) => apply("add", total, term), first);
}

/** Zero if `factor` or any other factor is. */
export function product(factor: number, ...factors: Expression[]): Expression {
  if (factor === 0 || factors.some(isZero)) return constant(0);
  return factors.reduce((total, next) => apply("multiply", total, next), constant(factor));
}

/** offset + gradient · (x, y, z) */
export function linear(gradient: Vec3, offset = 0): Expression {
  return sum(
    ...gradient.map((part, axis) => product(part, variable(VARIABLES[axis]))),
    constant(offset),
  );
}

export function substitute(expression: Expression, name: Variable, by: Expression): Expression {
  if (expression.kind === "constant") return expression;
  if (expression.kind === "variable") return expression.name === name ? by : expression;
  const operands = expression.operands.map((operand) => substitute(operand, name, by));
  return { ...expression, operands } as Expression;
}

/** Whether `test` holds anywhere in the tree. */
function contains(expression: Expression, test: (node: Expression) => boolean): boolean {
  if (test(expression)) return true;
  return "operands" in expression && expression.operands.some((next) => contains(next, test));
}

export function dependsOn(expression: Expression, name: Variable): boolean {
  return contains(expression, (node) => node.kind === "variable" && node.name === name);
}

export type Evaluator = (x: number, y: number, z: number, t: number) => number;

const READ_VARIABLE: Record<Variable, Evaluator> = {
  x: (x) => x,
  y: (_x, y) => y,
  z: (_x, _y, z) => z,
  t: (_x, _y, _z, t) => t,
};

/** The expression as a function, for single values and for those that call the user's program. */
export function evaluator(expression: Expression): Evaluator {
  if (expression.kind === "constant") return () => expression.value;
  if (expression.kind === "variable") return READ_VARIABLE[expression.name];
  const call = meaning(expression);
  const [a, b, c, d] = expression.operands.map(evaluator);
  if (!b) return (x, y, z, t) => call(a(x, y, z, t));
  if (!c) return (x, y, z, t) => call(a(x, y, z, t), b(x, y, z, t));
  if (!d) return (x, y, z, t) => call(a(x, y, z, t), b(x, y, z, t), c(x, y, z, t));
  return (x, y, z, t) => call(a(x, y, z, t), b(x, y, z, t), c(x, y, z, t), d(x, y, z, t));
}

function meaning(
  node: Extract<Expression, { operands: unknown }>,
): (...operands: number[]) => number {
  if (node.kind === "operation") return OPERATIONS[node.name];
  if (node.kind === "callback") return node.call;
  if (node.kind === "grid") return (a, b, c) => interpolate(node.grid, a, b, c);
  const { knots, values } = node;
  return (at) => {
    let [low, high] = [0, knots.length - 1];
    if (at <= knots[low]) return values[low];
    if (at >= knots[high]) return values[high];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (knots[middle] <= at) low = middle;
      else high = middle;
    }
    const share = (at - knots[low]) / (knots[high] - knots[low]);
    return values[low] + share * (values[high] - values[low]);
  };
}
