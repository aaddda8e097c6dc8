/** S-parameters as columns, plots and words. */
import type { Headline } from "../../solver/monitor.ts";
import type { LinePlot, Mark } from "../../solver/plot.ts";
import type { Columns } from "../../output/csv.ts";
import { bandAround, markAt, prominence, spanOf } from "../../output/extrema.ts";
import { formatFrequency, type Frequencies, spectrumPlot } from "../../output/frequency-axis.ts";
import { formatNumber } from "../../output/labels.ts";
import { abs, type Complex, minus, over, plus, times } from "../spectra/complex.ts";
import type { Scattering } from "./scattering-matrix.ts";

/** One entry of the matrix, at each frequency. */
export interface Parameter {
  /** Such as "S21". From ten ports on, the two numbers are parted, as in "S10_1". */
  name: string;
  to: number;
  from: number;
  values: Complex[];
  /** Their sizes in dB. */
  levels: number[];
}

/** A frequency in Hz, and |S| there in dB. */
interface Magnitude {
  frequency: number;
  decibels: number;
}

/** Plots do not go below this, in dB. */
const FLOOR = -120;

/** A minimum of a reflection counts as a dip below this, in dB. */
const DIP = -3;
const MOST_DIPS = 8;

/** The usual levels, in dB: of a pass band below its peak, and of a stop band or a match. */
const HALF_POWER = -3;
const REJECTED = -10;

/** A Smith chart names about so many frequencies. */
const SMITH_MARKS = 5;

/** More curves than this are split into one plot for each driven port. */
const MOST_CURVES = 4;

/** Column by column. */
export function parametersOf(results: Scattering[], driven: number[]): Parameter[] {
  const { impedances } = results[0];
  return driven.flatMap((from) =>
    impedances.map((_, to) => {
      const name = `S${to + 1}${impedances.length > 9 ? "_" : ""}${from + 1}`;
      const values = results.map(({ columns }) => columns.get(from)![to]);
      const levels = values.map((S) => Math.max(FLOOR, 20 * Math.log10(abs(S))));
      return { name, to, from, values, levels };
    }),
  );
}

export function columnsOf(frequencies: Frequencies, parameters: Parameter[]): Columns {
  const parts = parameters.flatMap(({ name, values }) =>
    ["re", "im"].map((part, i) => [`${name}_${part}`, values.map((value) => value[i])]),
  );
  return { f: frequencies, ...Object.fromEntries(parts) };
}

export function plotsOf(
  name: string,
  frequencies: Frequencies,
  results: Scattering[],
  parameters: Parameter[],
): LinePlot[] {
  const reflections = parameters.filter(({ to, from }) => to === from);
  if (reflections.length === 0) return [];
  const groups =
    parameters.length <= MOST_CURVES
      ? [{ title: "magnitudes", members: parameters }]
      : reflections.map(({ from }) => ({
          title: `magnitudes from port ${from + 1}`,
          members: parameters.filter((parameter) => parameter.from === from),
        }));
  const magnitudes = groups.flatMap(({ title, members }) => {
    const curves = members.map(({ name, levels }) => [name, levels]);
    const axis = { label: members.length > 1 ? "|S|" : `|${members[0].name}|`, unit: "dB" };
    return spectrumPlot(`${name}: ${title}`, frequencies, axis, Object.fromEntries(curves)).map(
      (plot) => ({ ...plot, ...annotations(plot, members) }),
    );
  });

  const order = ascending(frequencies);
  const smith: LinePlot = {
    kind: "lines",
    chart: "smith",
    title: `${name}: Smith chart`,
    x: { label: "real part" },
    y: { label: "imaginary part" },
    marks: smithMarks(frequencies, reflections[0]),
    series: reflections.map(({ name, values }) => ({
      name,
      colour:
        parameters.length > MOST_CURVES
          ? undefined
          : parameters.findIndex((one) => one.name === name),
      x: order.map((row) => values[row][0]),
      y: order.map((row) => values[row][1]),
      notes: order.map((row) => smithNote(frequencies, row, values[row])),
      dots: order.length === 1,
    })),
  };

  const impedances = reflections.flatMap(({ from, values }) => {
    const inputs = values.map((S, i) => inputImpedance(results[i].impedances[from], S));
    return spectrumPlot(
      `${name}: input impedance at port ${from + 1}`,
      frequencies,
      { label: "impedance", unit: "Ω" },
      { resistance: inputs.map((Z) => Z[0]), reactance: inputs.map((Z) => Z[1]) },
    );
  });
  return [...magnitudes, smith, ...impedances];
}

/** The indices of a curve's dips, if they are few: a reflection's below `DIP`, and a transmission's notches. */
function dipsOf(levels: number[], isReflection: boolean): number[] {
  const depths = levels.map((level) => -level);
  const least = isReflection ? 0 : -REJECTED;
  const dips = [...levels.keys()].filter((i) => levels[i] < DIP && prominence(depths, i) > least);
  return dips.length <= MOST_DIPS ? dips : [];
}

/** The band that describes a curve, if it has both ends: round a transmission's peak, or else round the deepest dip. */
function bandOf(
  x: ArrayLike<number>,
  y: number[],
  isReflection: boolean,
): { ends: [number, number]; level: string } | undefined {
  const peak = Math.max(...y);
  const passed = peak > REJECTED && bandAround({ x, y }, y.indexOf(peak), peak + HALF_POWER);
  if (passed && !isReflection) return { ends: passed, level: "within 3 dB" };
  const [dip] = dipsOf(y, isReflection).sort((a, b) => y[a] - y[b]);
  const ends = y[dip] < REJECTED && bandAround({ x, y }, dip, REJECTED);
  return ends ? { ends, level: `below ${REJECTED} dB` } : undefined;
}

/** The dips of the first driven port's curves, and the band of a transmission, or else of the reflection. */
function annotations(plot: LinePlot, members: Parameter[]): Pick<LinePlot, "marks" | "spans"> {
  const curves = members
    .map(({ to, from }, i) => ({ from, isReflection: to === from, series: plot.series[i] }))
    .filter(({ from }) => from === members[0].from)
    .sort((a, b) => Number(a.isReflection) - Number(b.isReflection));
  const dips = curves.flatMap(({ series, isReflection }) =>
    dipsOf(Array.from(series.y), isReflection).map((i) => ({ series, i })),
  );
  return {
    marks: dips.map(({ series, i }) => markAt(plot, series, i, dips.length)),
    spans: curves
      .flatMap(({ series, isReflection }) => {
        const band = bandOf(series.x, Array.from(series.y), isReflection);
        return band ? spanOf(plot, series, band.ends, band.level) : [];
      })
      .slice(0, 1),
  };
}

/** The best match and both ends, then frequencies evenly between, as far as they stand apart on the chart. */
function smithMarks(frequencies: Frequencies, { values }: Parameter): Mark[] {
  const order = ascending(frequencies);
  const best = order.reduce((a, b) => (abs(values[b]) < abs(values[a]) ? b : a));
  const even = Array.from(
    { length: SMITH_MARKS },
    (_, i) => order[Math.round((i * (order.length - 1)) / (SMITH_MARKS - 1))],
  );
  const rows: number[] = [];
  for (const row of [best, even[0], ...even.toReversed()]) {
    if (rows.every((other) => abs(minus(values[row], values[other])) > 0.2)) rows.push(row);
  }
  return rows.map((row) => ({
    x: values[row][0],
    y: values[row][1],
    label: formatFrequency(frequencies[row], frequencies),
  }));
}

/** Such as "2.45 GHz: z = 0.95 + j0.1". */
function smithNote(frequencies: Frequencies, row: number, S: Complex): string {
  const { 0: r, 1: x } = inputImpedance([1, 0], S);
  const z = `${r.toFixed(3)} ${x < 0 ? "−" : "+"} j${Math.abs(x).toFixed(3)}`;
  return `${formatFrequency(frequencies[row], frequencies)}: z = ${z}`;
}

/** A reflection's dips, or else its least value; a transmission's greatest value. */
export function extremesOf(frequencies: Frequencies, { to, from, levels }: Parameter): Magnitude[] {
  const order = ascending(frequencies);
  const y = order.map((row) => levels[row]);
  const dips = to === from ? dipsOf(y, true) : [];
  const extreme = to === from ? y.indexOf(Math.min(...y)) : y.lastIndexOf(Math.max(...y));
  return (dips.length > 0 ? dips : [Math.max(extreme, 0)]).map((i) => ({
    frequency: frequencies[order[i]],
    decibels: y[i],
  }));
}

/** The reflections, and what the first driven port transmits. */
export function headlinesOf(frequencies: Frequencies, parameters: Parameter[]): Headline[] {
  const order = ascending(frequencies);
  return parameters
    .filter(({ to, from }) => to === from || from === parameters[0].from)
    .flatMap((parameter) => {
      const { name, to, from, levels } = parameter;
      const format = (frequency: number): string => formatFrequency(frequency, frequencies);
      const listed = (sizes: Magnitude[]): string =>
        sizes
          .map((one) => `${formatNumber(one.decibels, 3)} dB at ${format(one.frequency)}`)
          .join("; ");
      const extremes = extremesOf(frequencies, parameter);
      const isLeast = levels.every((level) => level >= extremes[0].decibels);
      const single = to !== from ? "Greatest" : isLeast ? "Least" : "Dip of";
      const kind = extremes.length > 1 ? "Dips of" : single;
      const lines: Headline[] = [[`${kind} |${name}|`, listed(extremes)]];
      if (from !== parameters[0].from) return lines;

      const x = order.map((row) => frequencies[row]);
      const y = order.map((row) => levels[row]);
      const notches =
        to === from ? [] : dipsOf(y, false).map((i) => ({ frequency: x[i], decibels: y[i] }));
      if (notches.length > 0) lines.push([`Notch of |${name}|`, listed(notches)]);
      const band = bandOf(x, y, to === from);
      if (band) lines.push([`|${name}| ${band.level}`, band.ends.map(format).join(" to ")]);
      return lines;
    });
}

function inputImpedance(reference: Complex, S: Complex): Complex {
  return times(reference, over(plus([1, 0], S), minus([1, 0], S)));
}

function ascending(frequencies: Frequencies): number[] {
  return [...frequencies.keys()].sort((a, b) => frequencies[a] - frequencies[b]);
}
