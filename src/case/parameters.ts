/**
 * `parameters`: names for values, in any number or formula of a case. They are written out in its
 * text before the schema reads it, so no key knows of them, and each takes their units as its own.
 */
import { atKey, InputError } from "../base/errors.ts";
import { constantFormula, hasUnits, isReserved, MAX_FORMULA_LENGTH, tokenize } from "./formula.ts";
import { parseMeasure, splitUnit } from "./measures.ts";
import { DIMENSIONS, findUnit, type Measure, valueIn } from "./units.ts";

export interface Parameter extends Measure {
  /** What its name stands for as a whole value, and as a term of a formula. */
  whole: number | string;
  term: string;
}

export type Parameters = ReadonlyMap<string, Parameter>;

const NAME = /^[a-z]\w{0,39}$/i;
const MOST_PARAMETERS = 200;

/** The SI units of the kinds that numbers within a formula may have. */
const SI_UNITS = ["rad", "m", "s", "Hz"].map((symbol) => findUnit(symbol)!);

/** The powers of the metre and the second that a parameter may have. Halves come from roots. */
const POWERS = Array.from({ length: 17 }, (_, i) => (i - 8) / 2);

/** The keys of the errors count from `parameters`. */
export function resolveParameters(given: Readonly<Record<string, unknown>>): Parameters {
  const resolved = new Map<string, Parameter>();
  if (Object.keys(given).length > MOST_PARAMETERS) {
    throw new InputError(`A case may have ${MOST_PARAMETERS} parameters.`);
  }

  function resolve(name: string, users: readonly string[]): Parameter | undefined {
    if (resolved.has(name) || !Object.hasOwn(given, name)) return resolved.get(name);
    const parameter = atKey([name], () => {
      if (users.includes(name)) {
        const cycle = [...users.slice(users.indexOf(name)), name].join(" → ");
        throw new InputError(`It depends on itself: ${cycle}. Give one of these a value.`);
      }
      requireName(name);
      const value = given[name];
      if (typeof value === "string")
        return parameterOf(substitute(value, (other) => resolve(other, [...users, name])));
      if (Number.isFinite(value)) return parameterOf(value as number);
      throw new InputError("A parameter is a number or a formula, with or without a unit.");
    });
    resolved.set(name, parameter);
    return parameter;
  }

  return new Map(Object.keys(given).map((name) => [name, resolve(name, [])!]));
}

/** `text` with the values in place of their names. A name that follows a number is a unit if it can be. */
export function substitute(
  text: string,
  find: (name: string) => Parameter | undefined,
): number | string {
  if (text.length > MAX_FORMULA_LENGTH) return text;
  const tokens = tokenize(text);
  let [done, from] = ["", 0];
  for (const [index, { kind, text: name, column }] of tokens.entries()) {
    if (kind !== "name") continue;
    const [before, after, start] = [tokens[index - 1], tokens[index + 1], column - 1];
    if (before && (before.kind !== "symbol" || before.text === ")")) {
      // Such as V/m, whose m is no parameter.
      if (findUnit(text.slice(start))) break;
      if (findUnit(name)) continue;
    }
    const parameter = text.startsWith(name, start) && find(name);
    if (!parameter) continue;
    if (!before && after.kind === "end") return parameter.whole;
    const { whole, term } = parameter;
    const takesUnit = after.kind === "name" && typeof whole === "number" && whole >= 0;
    done += text.slice(from, start) + (takesUnit ? ` ${whole}` : `(${term})`);
    from = start + name.length;
  }
  return (done + text.slice(from)).trim();
}

/** A value of any kind, whose formula has no parameters. */
export function parameterOf(whole: number | string): Parameter {
  const text = String(whole).trim();
  const { formula, unit } = splitUnit(text, []);
  if (unit && !hasUnits(formula) && !formula.includes("c0")) {
    const measure = parseMeasure(text, [unit.kind]);
    return { ...measure, whole, term: termOf(measure) };
  }
  if (hasUnits(text)) return { ...dimensioned(text), whole: `(${text})`, term: text };
  const { magnitude } = parseMeasure(whole, []);
  return { magnitude, whole: magnitude, term: String(magnitude) };
}

/** For Gmsh: lengths in the mesh's unit, and all else in SI units. */
export function meshConstants(
  parameters: Parameters = new Map(),
  metresPerUnit: number,
): Record<string, number> {
  const sizeOf = ({ unit }: Measure): number => (unit?.kind === "a length" ? metresPerUnit : 1);
  return Object.fromEntries(
    [...parameters].map(([name, one]) => [name, valueIn(sizeOf(one), one)]),
  );
}

function requireName(name: string): void {
  if (isReserved(name)) {
    throw new InputError(`Formulas have their own meaning for "${name}". Choose another name.`);
  }
  if (!NAME.test(name)) {
    throw new InputError("A name is a letter from a to z, and up to 39 more, digits or _.");
  }
}

/** A formula knows lengths, times, frequencies and angles. All else is its number in SI units, as Z0 is. */
function termOf(measure: Measure): string {
  const { magnitude, unit } = measure as Required<Measure>;
  const isKept = DIMENSIONS[unit.kind] || unit.kind === "a ratio in decibels";
  if (isKept && /^[a-z°]{2,}$|^°$/i.test(unit.symbol)) return `${magnitude} ${unit.symbol}`;
  const kind = unit.kind === "a photon energy" ? "a frequency" : unit.kind;
  const symbol = SI_UNITS.find((one) => one.kind === kind)?.symbol ?? "";
  return `${valueIn(1, measure)} ${symbol}`.trim();
}

/** A formula with units on its numbers, by the test of `byDimension`. An area or a speed has no `unit`. */
function dimensioned(text: string): Measure {
  const magnitude = constantFormula(text);
  const rescaled = constantFormula(text, { metre: 2, second: 3 });
  const fits = ([a, b]: readonly number[]): boolean =>
    Math.abs(rescaled - magnitude * 2 ** a * 3 ** b) <= 1e-12 * Math.abs(rescaled);
  if (!POWERS.some((a) => POWERS.some((b) => fits([a, b])))) {
    throw new InputError(
      `${JSON.stringify(text.slice(0, 60))} has terms of unlike dimensions. Give all of them a unit, or none.`,
    );
  }
  return { magnitude, unit: SI_UNITS.find(({ kind }) => fits(DIMENSIONS[kind]!)) };
}
