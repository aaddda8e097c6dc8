/** The form of a density: its products of a formula in space and one in time, its jumps and its degree. */
import { apply, constant, dependsOn, type Expression, product, sum } from "./expression.ts";
import { vectorField } from "./field.ts";
import { type Current, isSeparable } from "./sources.ts";

interface Separated {
  inSpace: Expression;
  inTime: Expression;
}

/** Each takes as much memory as a state. */
const MOST_TERMS = 4;

const ONE = constant(1);

/** Currents with fixed densities whose sum is this one, if it is a sum of a few. */
export function fixedParts(current: Current): Current[] | undefined {
  if (isSeparable(current)) return [current];
  const components = current.density.map(separated);
  if (!components.every((terms) => terms !== undefined)) return undefined;
  const keyOf = ({ inTime }: Separated): string => JSON.stringify(inTime);
  const all = components
    .flat()
    .filter(({ inSpace }) => inSpace.kind !== "constant" || inSpace.value !== 0);
  const parts = [...new Map(all.map((term) => [keyOf(term), term.inTime]))].map(
    ([key, inTime]) => ({
      ...current,
      density: vectorField((axis) =>
        sum(
          ...components[axis].filter((term) => keyOf(term) === key).map(({ inSpace }) => inSpace),
        ),
      ),
      signal: apply("multiply", inTime, current.signal),
    }),
  );
  return parts.length > 0 ? few(parts) : undefined;
}

/** The terms whose sum it is, if it has such a form. A travelling sine has. */
function separated(node: Expression): Separated[] | undefined {
  if (!dependsOn(node, "t")) return [{ inSpace: node, inTime: ONE }];
  if (!variesInSpace(node)) return [{ inSpace: ONE, inTime: node }];
  if (node.kind !== "operation") return undefined;
  const [a, b] = node.operands.map(separated);
  if (!a) return undefined;
  if (node.name === "negate") return negated(a);
  if (node.name === "sin" || node.name === "cos") return ofSum(node.name, a);
  if (!b) return undefined;
  if (node.name === "add" || node.name === "subtract")
    return few([...a, ...(node.name === "add" ? b : negated(b))]);
  if (node.name !== "multiply" && !(node.name === "divide" && b.length === 1)) return undefined;
  return few(
    a.flatMap((one) =>
      b.map((other) => ({
        inSpace: apply(node.name, one.inSpace, other.inSpace),
        inTime: apply(node.name, one.inTime, other.inTime),
      })),
    ),
  );
}

/** Whether it has a factor or a term that jumps at a fixed place. */
export function jumpsInSpace(node: Expression): boolean {
  if (!("operands" in node)) return false;
  const isStep = node.kind === "operation" && /^(less|sign|floor|ceil|mod)/.test(node.name);
  return (
    (isStep && variesInSpace(node) && !dependsOn(node, "t")) || node.operands.some(jumpsInSpace)
  );
}

/** As a polynomial in x, y and z. It is infinite if it is not written as one. */
export function degreeOf(node: Expression): number {
  if (!variesInSpace(node)) return 0;
  if (node.kind !== "operation") return node.kind === "variable" ? 1 : Infinity;
  const [a, b = 0] = node.operands.map(degreeOf);
  const exponent = node.operands[1];
  if (node.name === "pow" && exponent.kind === "constant")
    return Number.isInteger(exponent.value) && exponent.value > 0 ? a * exponent.value : Infinity;
  if (node.name === "multiply" || (node.name === "divide" && b === 0)) return a + b;
  return ["add", "subtract", "negate"].includes(node.name) ? Math.max(a, b) : Infinity;
}

function variesInSpace(node: Expression): boolean {
  return (["x", "y", "z"] as const).some((name) => dependsOn(node, name));
}

/** The sine or the cosine of a sum of terms that each vary in space or in time alone. */
function ofSum(name: "sin" | "cos", terms: Separated[]): Separated[] | undefined {
  const parts = terms.map(({ inSpace, inTime }) => apply("multiply", inSpace, inTime));
  if (parts.some((part) => dependsOn(part, "t") && variesInSpace(part))) return undefined;
  const [x, t] = [false, true].map((inTime) =>
    sum(...parts.filter((part) => dependsOn(part, "t") === inTime)),
  );
  const [sine, cosine] = [apply("sin", x), apply("cos", x)];
  const [first, second] = name === "sin" ? [sine, cosine] : [cosine, product(-1, sine)];
  return [
    { inSpace: first, inTime: apply("cos", t) },
    { inSpace: second, inTime: apply("sin", t) },
  ];
}

function negated(terms: Separated[]): Separated[] {
  return terms.map(({ inSpace, inTime }) => ({ inSpace: product(-1, inSpace), inTime }));
}

function few<T>(terms: T[]): T[] | undefined {
  return terms.length <= MOST_TERMS ? terms : undefined;
}
