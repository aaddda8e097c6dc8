// The operations of src/physics/expression.ts, on registers of `REGISTER_LENGTH` numbers.
import { Grid, interpolate } from "./grid";

export const REGISTER_LENGTH = 64;

export enum Opcode {
  constant,
  time,
  coordinate,
  output,
  table,
  add,
  subtract,
  multiply,
  divide,
  pow,
  mod,
  less,
  lessOrEqual,
  choose,
  min,
  max,
  negate,
  abs,
  sign,
  floor,
  ceil,
  sqrt,
  exp,
  log,
  log10,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  atan2,
  sinh,
  cosh,
  tanh,
  grid,
}

/** target = opcode(a, b, c), each a register's place in bytes. */
@unmanaged
export class Instruction {
  opcode: Opcode;
  /** Whether it is the same at every point, and so is worked out once. */
  uniform: i32;
  /** For `output`, which one. */
  target: usize;
  /** For `coordinate`, the axis. */
  a: usize;
  /** For `table`, its knots, which its values follow, and their number. */
  b: usize;
  c: usize;
  /** For `constant`, its value, and for `grid`, the address of a `Grid`. */
  value: f64;
}

export function operate(step: Instruction, registers: usize, bytes: usize): void {
  const opcode = step.opcode;
  const target = registers + step.target,
    a = registers + step.a,
    b = registers + step.b;
  if (opcode >= Opcode.add && opcode <= Opcode.divide) {
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(target + at, arithmetic(opcode, v128.load(a + at), v128.load(b + at)));
    }
    return;
  }
  if (opcode == Opcode.grid) {
    const grid = changetype<Grid>(<usize>step.value),
      c = registers + step.c;
    for (let at: usize = 0; at < bytes; at += 8)
      store<f64>(
        target + at,
        interpolate(grid, load<f64>(a + at), load<f64>(b + at), load<f64>(c + at)),
      );
    return;
  }
  for (let at: usize = 0; at < bytes; at += 8) {
    const x = load<f64>(a + at);
    let result: f64;
    if (opcode == Opcode.table) result = lookUp(step.b, step.c, x);
    else if (opcode == Opcode.choose) result = load<f64>((x != 0 ? b : registers + step.c) + at);
    else result = elementary(opcode, x, load<f64>(b + at));
    store<f64>(target + at, result);
  }
}


@inline
function arithmetic(opcode: Opcode, x: v128, y: v128): v128 {
  if (opcode == Opcode.multiply) return f64x2.mul(x, y);
  if (opcode == Opcode.add) return f64x2.add(x, y);
  return opcode == Opcode.subtract ? f64x2.sub(x, y) : f64x2.div(x, y);
}

// prettier-ignore
function elementary(opcode: Opcode, x: f64, y: f64): f64 {
  switch (opcode) {
    case Opcode.pow: return Math.pow(x, y);
    case Opcode.mod: return x - y * floor(x / y);
    case Opcode.less: return f64(x < y);
    case Opcode.lessOrEqual: return f64(x <= y);
    case Opcode.min: return min(x, y);
    case Opcode.max: return max(x, y);
    case Opcode.negate: return -x;
    case Opcode.abs: return abs(x);
    case Opcode.sign: return Math.sign(x);
    case Opcode.floor: return floor(x);
    case Opcode.ceil: return ceil(x);
    case Opcode.sqrt: return sqrt(x);
    case Opcode.exp: return Math.exp(x);
    case Opcode.log: return Math.log(x);
    case Opcode.log10: return Math.log10(x);
    case Opcode.sin: return Math.sin(x);
    case Opcode.cos: return Math.cos(x);
    case Opcode.tan: return Math.tan(x);
    case Opcode.asin: return Math.asin(x);
    case Opcode.acos: return Math.acos(x);
    case Opcode.atan: return Math.atan(x);
    case Opcode.atan2: return Math.atan2(x, y);
    case Opcode.sinh: return Math.sinh(x);
    case Opcode.cosh: return Math.cosh(x);
    default: return Math.tanh(x);
  }
}

/** Linear between the knots, and constant beyond them. */
function lookUp(knots: usize, count: usize, x: f64): f64 {
  const toValue = count * 8;
  let low = knots,
    high = knots + toValue - 8;
  if (x <= load<f64>(low)) return load<f64>(low + toValue);
  if (x >= load<f64>(high)) return load<f64>(high + toValue);
  while (high - low > 8) {
    const middle = low + ((high - low) / 16) * 8;
    if (load<f64>(middle) <= x) low = middle;
    else high = middle;
  }
  const share = (x - load<f64>(low)) / (load<f64>(high) - load<f64>(low));
  return load<f64>(low + toValue) + share * (load<f64>(high + toValue) - load<f64>(low + toValue));
}
