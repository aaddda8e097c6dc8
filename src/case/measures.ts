/** Reads quantities with units, such as `2.4 GHz`, `10ns`, `1/2 inch` or `c0 / 550 nm`. */
import { InputError } from "../base/errors.ts";
import { constantFormula, hasOnlyAngles, hasUnits } from "./formula.ts";
import {
  describeKinds,
  DIMENSIONS,
  findUnit,
  type Kind,
  type Measure,
  type Unit,
} from "./units.ts";

/** No unit has more characters. */
const LONGEST_SYMBOL = 16;

const UNKNOWN_UNIT =
  /^[+-]?[\d.]+(?:[ed][+-]?\d+)?\s*(?![ed][+-]?\d|pi|π|c0)([\p{L}%][\p{L}\d/^·]*)$/iu;

/** A number or a constant formula, bare or with a unit of one of the `expected` kinds. */
export function parseMeasure(given: number | string, expected: readonly Kind[]): Measure {
  if (typeof given === "number") return { magnitude: given };
  const text = given.trim();
  const isPure = expected.every((kind) => kind === "a ratio in decibels");
  if (isPure && /^[^%]*\d ?%$/.test(text) && !/[+\-−]/.test(outsideBrackets(text))) {
    return { magnitude: constantFormula(text.slice(0, -1)) / 100 };
  }
  const { formula, unit } = splitUnit(text, expected);
  const scope = outsideBrackets(formula);
  // In 1/2 inch the unit is the quotient's, and in c0/550 nm the divisor's.
  const isWhole = !/[+\-−]/.test(scope) && (unit?.kind === expected[0] || !scope.includes("/"));
  if (unit && isWhole && !hasUnits(formula)) {
    if (expected.includes(unit.kind)) return { magnitude: constantFormula(formula), unit };
    if (!formula.includes("c0")) throw wrongKind(text, `is ${unit.kind}`, expected);
  }
  if (hasUnits(text)) return byDimension(text, expected);
  const symbol = UNKNOWN_UNIT.exec(text)?.[1].slice(0, 40);
  if (symbol) throw new InputError(`Unknown unit "${symbol}". ${describeKinds(expected)}`);
  if (unit) throw wrongKind(text, "has a unit on one of its terms alone", expected);
  return { magnitude: constantFormula(text) };
}

/** A formula, and the unit that ends it if there is one. */
export function splitUnit(
  text: string,
  expected: readonly Kind[],
): { formula: string; unit?: Unit } {
  for (let end = Math.max(1, text.length - LONGEST_SYMBOL); end < text.length; end++) {
    const formula = text.slice(0, end).trimEnd();
    const mayEnd = /[\d.)π]$/.test(formula) || (formula.endsWith("pi") && formula.length < end);
    const unit = mayEnd && findUnit(text.slice(end).trim(), expected);
    if (unit) return { formula, unit };
  }
  return { formula: text };
}

/** The operators of a formula that join its terms. */
export function outsideBrackets(formula: string): string {
  let depth = 0;
  const outside = [...formula].filter(
    (c) => (c === "(" ? depth++ : c === ")" ? depth-- : depth) === 0,
  );
  return outside
    .join("")
    .replace(/(?<=\d)[ed][+-]|[*/^]\s*[+\-−](?=\d)|^[+\-−]/gi, (s) => s.replace(/[+\-−]/, ""));
}

/**
 * A formula with units on its numbers. If the metre is taken as 2 and the second as 3, a value of
 * dimension mᵃ sᵇ grows by 2ᵃ 3ᵇ, and a sum of unlike terms by some other factor.
 */
function byDimension(text: string, expected: readonly Kind[]): Measure {
  const magnitude = constantFormula(text, { metre: 1, second: 1 });
  const rescaled = constantFormula(text, { metre: 2, second: 3 });
  const hasDimension = ([a, b]: readonly number[]): boolean =>
    Math.abs(rescaled - magnitude * 2 ** a * 3 ** b) <= 1e-12 * Math.abs(rescaled);
  if (expected.length === 0 && hasDimension([0, 0])) return { magnitude };
  const kind = expected.find((kind) => DIMENSIONS[kind] && hasDimension(DIMENSIONS[kind]));
  if (kind) return { magnitude, unit: { symbol: "", kind, size: 1 } };
  if (hasOnlyAngles(text) && /\b(sin|cos|tan)\b/.test(text)) return { magnitude };
  throw wrongKind(text, "has terms of unlike or of the wrong dimensions", expected);
}

function wrongKind(text: string, fault: string, expected: readonly Kind[]): InputError {
  return new InputError(
    `${JSON.stringify(text.slice(0, 40))} ${fault}. ${describeKinds(expected)}`,
  );
}
