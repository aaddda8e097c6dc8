/** The units that a case may use. */
import { InputError } from "../base/errors.ts";
import { C0, HERTZ_PER_EV } from "../physics/constants.ts";

// prettier-ignore
const PREFIXES: Record<string, number> = {
  a: 1e-18, f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, m: 1e-3, c: 1e-2,
  k: 1e3, M: 1e6, G: 1e9, T: 1e12, P: 1e15,
};

/** Symbols parted by spaces, their size in SI units, and the prefixes that they take. */
type Family = [symbols: string, size: number, prefixes?: string];

/** Each kind of quantity, as a message names it, with its units. */
const KINDS = {
  "a length": [
    ["m", 1, "pnumck"],
    ["metre metres meter meters", 1],
    ["millimetre millimetres millimeter millimeters", 1e-3],
    ["micron microns micrometre micrometres micrometer micrometers", 1e-6],
    ["nanometre nanometres nanometer nanometers", 1e-9],
    ["Å angstrom angstroms", 1e-10],
    ["mil mils thou", 25.4e-6],
    ["in inch inches", 25.4e-3],
    ["ft foot feet", 0.3048],
  ],
  "a time": [
    ["s sec", 1, "afpnum"],
    ["second seconds secs", 1],
    ["millisecond milliseconds", 1e-3],
    ["microsecond microseconds", 1e-6],
    ["nanosecond nanoseconds", 1e-9],
    ["picosecond picoseconds", 1e-12],
    ["femtosecond femtoseconds", 1e-15],
  ],
  "a frequency": [
    ["Hz", 1, "mkMGTP"],
    ["hertz", 1],
    ["rad/s", 1 / (2 * Math.PI), "kMGTP"],
    ["cm^-1 cm-1 cm⁻¹ 1/cm /cm", 100 * C0],
    ["um^-1 um-1 um⁻¹ 1/um", 1e6 * C0],
  ],
  "a photon energy": [["eV", HERTZ_PER_EV, "umkM"]],
  "an angle": [
    ["rad", 1, "m"],
    ["radian radians", 1],
    ["deg degree degrees ° º", Math.PI / 180],
  ],
  "a resistance": [["ohm ohms Ω ohm/sq ohms/sq Ω/sq ohm/square ohms/square Ω/□", 1, "umkM"]],
  "a conductivity": [
    ["S/m", 1, "pnumkM"],
    ["S/cm", 100, "pnumkM"],
  ],
  // In capitals, P is never peta.
  "an inductance": [
    ["H", 1, "fpnum"],
    ["PH", 1e-12],
  ],
  "a capacitance": [
    ["F", 1, "afpnum"],
    ["PF", 1e-12],
  ],
  "a voltage": [["V", 1, "umkM"]],
  "a power": [["W", 1, "numkM"]],
  "an electric field": [
    ["V/m", 1, "umkMG"],
    ["V/cm", 100, "umkM"],
    ["V/mm", 1000, "mkM"],
  ],
  "a magnetic field": [["A/m", 1, "umkM"]],
  "a current density": [["A/m^2 A/m² A/m2", 1, "umkM"]],
  "a current moment": [["A·m A*m A.m Am", 1, "pnumk"]],
  "a density": [
    ["kg/m^3 kg/m³ kg/m3", 1],
    ["g/cm^3 g/cm³ g/cm3", 1000],
  ],
  "a ratio in decibels": [["dB", 1]],
} satisfies Record<string, Family[]>;

export type Kind = keyof typeof KINDS;

/** The powers of the metre and the second, for the kinds that numbers within a formula may have. */
export const DIMENSIONS: Partial<Record<Kind, readonly [number, number]>> = {
  "a length": [1, 0],
  "a time": [0, 1],
  "a frequency": [0, -1],
  "an angle": [0, 0],
};

/** The units that a key's bare numbers may be in. */
// prettier-ignore
export type BareUnit =
  | "m" | "s" | "Hz" | "rad" | "deg" | "ohm" | "S/m" | "H" | "F" | "V" | "W" | "V/m" | "A/m"
  | "A/m²" | "A·m" | "kg/m³";

export interface Unit {
  symbol: string;
  kind: Kind;
  /** In SI units. A photon energy's is in Hz. */
  size: number;
}

/** The prefixes whose letter is another prefix in the other case. */
const OTHER_CASE: Record<string, string> = { m: "M", M: "m", p: "P", P: "p" };

type Prefixed = Unit & { prefix: string };

function unitsWith(choose: (usual: string[]) => string[]): Prefixed[] {
  return (Object.entries(KINDS) as [Kind, Family[]][]).flatMap(([kind, families]) =>
    families.flatMap(([symbols, size, usual = ""]) =>
      symbols.split(" ").flatMap((symbol) =>
        choose([...usual]).map((prefix) => ({
          symbol: prefix + symbol,
          kind,
          size: size * (PREFIXES[prefix] ?? 1),
          prefix,
        })),
      ),
    ),
  );
}

const USUAL = unitsWith((usual) => ["", ...usual]);

/** With such units as the megametre, which are meant only where letter case is deliberate. */
const ALL = [...USUAL, ...unitsWith((usual) => usual.flatMap((one) => OTHER_CASE[one] ?? []))];

/**
 * The unit with this symbol. Its letter case is free but for the prefixes m, M, p and P. In text
 * that is all of one case, those too may be either if only one of them is usual, as in "5 MM".
 * The `expected` kinds come first: where a time is wanted, "S" is a second.
 */
export function findUnit(symbol: string, expected: readonly Kind[] = []): Unit | undefined {
  const typed = symbol.normalize().replace(/[µμ]/, "u").replaceAll(" ", "");
  const exact = ALL.find((unit) => unit.symbol === typed);
  if (exact) return exact;
  const folded = typed.toLowerCase();
  const isMixed = typed !== folded && typed !== typed.toUpperCase();
  const alike = (isMixed ? ALL : USUAL).filter(
    (unit) =>
      unit.symbol.toLowerCase() === folded && !(isMixed && OTHER_CASE[unit.prefix] === typed[0]),
  );
  const fitting = alike.filter(({ kind }) => expected.includes(kind));
  if (new Set(fitting.map(({ size }) => size)).size < 2) return fitting[0] ?? alike[0];
  throw new InputError(`Write ${fitting.map((unit) => unit.symbol).join(" or ")}, not ${symbol}.`);
}

/** A number as it was written. Without a `unit` it is bare. */
export interface Measure {
  magnitude: number;
  unit?: Unit;
}

/** The measure in multiples of `size`, to 15 digits, so that 2.4 GHz is exactly 2.4e9. */
export function valueIn(size: number, { magnitude, unit }: Measure): number {
  return unit ? Number(((magnitude * unit.size) / size).toPrecision(15)) : magnitude;
}

/** What a frequency may be written as. A length is the wavelength in vacuum. */
export const SPECTRAL_KINDS: readonly Kind[] = ["a frequency", "a length", "a photon energy"];

export function inHertz(measure: Measure): number {
  const value = valueIn(1, measure);
  return measure.unit?.kind === "a length" ? C0 / value : value;
}

const EXAMPLES: Partial<Record<Kind, string>> = {
  "a length": "m, mm, um, nm, mil or inch",
  "a time": "s, ns, ps or fs",
  "a frequency": "Hz, MHz, GHz or THz",
  "an angle": "deg or rad",
  "an inductance": "H or nH",
  "a capacitance": "F or pF",
};

/** The sentence that tells what a value must be. */
export function describeKinds(expected: readonly Kind[]): string {
  if (expected.length === 0) return "This value is a pure number, with no unit.";
  const kinds = expected.map((kind, index) =>
    index > 0 && kind === "a length"
      ? "a wavelength"
      : `${kind} (${EXAMPLES[kind] ?? KINDS[kind][0][0].split(" ")[0]})`,
  );
  return `It must be ${kinds.join(" or ")}.`;
}
