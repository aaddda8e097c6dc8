/** The units in a table's headings. */
import { InputError } from "../../base/errors.ts";
import { C0 } from "../../physics/constants.ts";
import { findUnit, type Kind, SPECTRAL_KINDS, type Unit } from "../units.ts";

/** Only so many characters of a heading are searched. */
const LONGEST = 80;

const BRACKETED = /[([{<]([^()[\]{}<>]*)[)\]}>]/g;

/** Where a unit may begin: after a mark or a space, or at the capital of `timeNs`. */
const BEFORE_UNIT = /^|(?<=[\s/_,.:=([-])|(?<=\p{Ll}{2})(?=\p{Lu})/gu;

/** A power of ten before a unit, as in `1e-9 s` and `×10^-9 s`. */
const FACTOR = /(?:1(?:\.0*)?e|10\^?(?=[-+])|10\^)([-+]?\d{1,2})[\s*·]*$/i;

/**
 * The unit of one of the `kinds` in a heading such as `t (ns)`, `Time[ns]`, `t / ns`, `t_ns` or
 * `time in 1e-9 s`. The longest is taken, so that `1/cm` is not `cm`.
 */
export function headingUnit(heading: string, kinds: readonly Kind[]): Unit | undefined {
  const text = heading.slice(-LONGEST).normalize("NFKC").replaceAll("−", "-");
  const bracketed = [...text.matchAll(BRACKETED)].map(([, inner]) => inner);
  for (const part of [...bracketed, text].map((part) => part.replace(/[\s.]+$/, ""))) {
    const starts = [...part.matchAll(BEFORE_UNIT)].map(({ index }) => index);
    for (const start of [...starts, part.search(/(?<=\d)\p{L}+$/u)].filter((at) => at >= 0)) {
      const [before, symbol] = [part.slice(0, start), part.slice(start)];
      // In "λ/cm" the stroke divides by the unit.
      const unit = before && symbol[0] === "/" ? undefined : findUnit(symbol, kinds);
      // In "1/mm" and "V/m", the unit is not the length.
      if (!unit || !kinds.includes(unit.kind) || /(^|[\s([])[1VAS] ?\/ ?$/.test(before)) continue;
      return { ...unit, size: unit.size * 10 ** Number(FACTOR.exec(before)?.[1] ?? 0) };
    }
  }
  return undefined;
}

/** The size of the times under a heading. They are seconds if it names no unit. */
export function secondsPerUnit(heading: string): number {
  const unit = headingUnit(heading, ["a time"]);
  if (unit) return unit.size;
  if (!/[([{][^-]|^(index|samples?|sequence)$/i.test(heading)) return 1;
  throw new InputError(
    `The heading ${JSON.stringify(heading.slice(0, 40))} has no known unit of time. ` +
      'Write one as in "t (ns)", or choose another "timeColumn".',
  );
}

/** The unit of a column of wavelengths, wavenumbers, frequencies or photon energies. */
export function spectralUnit(heading: string): Unit | undefined {
  if (/^\W*(alpha|α|absorption|thickness|depth)/i.test(heading)) return undefined;
  const unit = headingUnit(heading, SPECTRAL_KINDS);
  const isReciprocal = unit?.kind === "a length" && /wave.?n(um|o)/i.test(heading);
  return isReciprocal ? { ...unit, kind: "a frequency", size: C0 / unit.size } : unit;
}

/** Whether a cell belongs in a row of units, under the names. */
export function isUnitCell(cell: string): boolean {
  const symbol = cell.replace(/^[([](.*)[)\]]$/, "$1");
  const isPlain = /^(-*|1|volts?|amp(ere)?s?|[mk]?A|a\.?u\.?|arb.*|counts?|%|none)$/i.test(symbol);
  return isPlain || symbol !== cell || Boolean(findUnit(symbol));
}

export function withoutUnit(heading: string): string {
  return heading.split(/[([]/)[0].trim().toLowerCase();
}
