import type { Axis, LinePlot, Series } from "../solver/plot.ts";
import { columnNames, type Content, quantitiesOf } from "./columns.ts";

export const TIME_AXIS: Axis = { label: "t", unit: "s" };

const PREFIXES = ["a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P", "E"];

/** Those that take a prefix as they stand: not m², for one. */
const PREFIXABLE = /^(s|m|Hz|J|W|V|A)($|[/·])/;

/** The unit in which a value of this size reads best, and how many of the plain unit that is. */
export function prefixed(size: number, unit = ""): { unit: string; factor: number } {
  const power = Math.floor(Math.log10(Math.abs(size)) / 3 + 1e-9);
  const prefix = PREFIXES[power + PREFIXES.indexOf("")];
  if (prefix === undefined || !PREFIXABLE.test(unit)) return { unit, factor: 1 };
  return { unit: prefix + unit, factor: 1000 ** power };
}

/** Such as "3.336 ns". */
export function formatQuantity(value: number, plainUnit: string, digits = 4): string {
  const { unit, factor } = prefixed(value, plainUnit);
  return `${formatNumber(value / factor, digits)} ${unit}`;
}

export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

/** A plot of each vector's components, with the postprocessed ones dashed. */
export function componentPlots(
  title: string,
  x: Axis,
  content: Content,
  seriesOf: (name: string, column: number) => Series,
): LinePlot[] {
  const all = columnNames(content).map((name, column) => ({
    ...seriesOf(name, column),
    dashed: name.endsWith("_pp"),
  }));
  return quantitiesOf(content).map(({ name, label, unit }) => ({
    kind: "lines",
    title: `${title}: ${label}`,
    x,
    y: { label, unit },
    series: all.filter((series) => series.name.startsWith(name)),
  }));
}
