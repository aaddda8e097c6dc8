import { type Expression, VARIABLES } from "../../physics/expression.ts";
import type { Grid } from "../../physics/grid.ts";
import { Opcode, REGISTER_LENGTH } from "../generated/bindings.ts";
import type { Arena, RecordValues } from "../runtime/memory.ts";

/** All registers lie in a thread's scratch. */
const REGISTER_BYTES = 8 * REGISTER_LENGTH;
const REGISTERS = 512;

/** A distinct subexpression, or an output. Its operands are earlier steps. */
interface Step extends Partial<RecordValues<"Instruction">> {
  opcode: number;
  operands: number[];
}

/**
 * The kernels' `Formula` for some expressions, with what they have in common worked out once.
 * Undefined if only the host can evaluate them.
 */
export function compile(arena: Arena, expressions: readonly Expression[]): number | undefined {
  const steps: Step[] = [];
  const known = new Map<unknown, number>();
  const tables = new Map<Float64Array | Grid, number>();
  let callsHost = false;

  function describe(node: Expression): Step {
    if (node.kind === "constant")
      return { opcode: Opcode.constant, operands: [], uniform: 1, value: node.value };
    if (node.kind === "variable") {
      if (node.name === "t") return { opcode: Opcode.time, operands: [], uniform: 1 };
      return { opcode: Opcode.coordinate, operands: [], a: VARIABLES.indexOf(node.name) };
    }
    const operands = node.operands.map(visit);
    const uniform = Number(operands.every((operand) => steps[operand].uniform));
    if (node.kind === "operation") return { opcode: Opcode[node.name], operands, uniform };
    if (node.kind === "callback") {
      callsHost = true;
      return { opcode: Opcode.constant, operands };
    }
    if (node.kind === "grid") {
      if (!tables.has(node.grid)) tables.set(node.grid, packGrid(arena, node.grid));
      return { opcode: Opcode.grid, operands, uniform, value: tables.get(node.grid) };
    }
    const { knots, values } = node;
    if (!tables.has(values)) tables.set(values, arena.doubles([...knots, ...values]));
    return { opcode: Opcode.table, operands, uniform, b: tables.get(values), c: knots.length };
  }

  function visit(node: Expression): number {
    if (!known.has(node)) {
      const step = describe(node);
      const key = Object.entries(step).join(";");
      if (!known.has(key)) known.set(key, steps.push(step) - 1);
      known.set(node, known.get(key)!);
    }
    return known.get(node)!;
  }

  expressions.forEach((expression, target) => {
    const operands = [visit(expression)];
    steps.push({ opcode: Opcode.output, operands, target });
  });
  const instructions = callsHost ? undefined : assignRegisters(steps);
  return (
    instructions &&
    arena.record("Formula", {
      instructions: arena.records("Instruction", instructions),
      length: instructions.length,
      outputs: expressions.length,
    })
  );
}

function packGrid(arena: Arena, { sizes: [planes, rows, times], values }: Grid): number {
  const bits = new Uint32Array(values.buffer, values.byteOffset, values.length);
  return arena.record("Grid", { planes, rows, times, values: arena.integers(bits) });
}

/** A register is free again after the last use of its value. Undefined if there are too few. */
function assignRegisters(steps: Step[]): RecordValues<"Instruction">[] | undefined {
  const lastUse = new Map(
    steps.flatMap(({ operands }, i) => operands.map((operand) => [operand, i])),
  );
  const free = Array.from({ length: REGISTERS }, (_, i) => (REGISTERS - 1 - i) * REGISTER_BYTES);
  const instructions: RecordValues<"Instruction">[] = [];
  for (const [i, { operands, ...given }] of steps.entries()) {
    const [a = 0, b = 0, c = 0] = operands.map((operand) => instructions[operand].target);
    for (const operand of new Set(operands)) {
      if (lastUse.get(operand) === i) free.push(instructions[operand].target);
    }
    const target = given.target ?? free.pop();
    if (target === undefined) return undefined;
    instructions.push({ uniform: 0, target, a, b, c, value: 0, ...given });
  }
  return instructions;
}
