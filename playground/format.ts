const PREFIXES = ["a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P"];

/** The unit in which a value of this size reads best, and how many of the plain unit that is. */
export function prefixed(size: number, unit = ""): { unit: string; factor: number } {
  const power = Math.floor(Math.log10(Math.abs(size)) / 3 + 1e-9);
  const prefix = PREFIXES[power + PREFIXES.indexOf("")];
  // A prefix would be squared in m².
  const takesPrefix = prefix !== undefined && /^(s|m|Hz|J|W|V|A)($|\/)/.test(unit);
  if (takesPrefix) return { unit: prefix + unit, factor: 1000 ** power };
  if (!Number.isFinite(power) || Math.abs(power) <= 1) return { unit, factor: 1 };
  return { unit: `× 10${superscript(3 * power)} ${unit}`.trim(), factor: 1000 ** power };
}

export function number(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e5);
  return (isPlain ? String(rounded) : rounded.toExponential().replace("+", "")).replace("-", "−");
}

/** Such as "3.34 ns". */
export function quantity(value: number, plainUnit: string): string {
  const { unit, factor } = prefixed(value, plainUnit);
  return `${number(value / factor)} ${unit}`;
}

function superscript(power: number): string {
  return String(power).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻");
}
