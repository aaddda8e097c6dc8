/** S-parameters as columns, plots and words. */
import type { Headline } from "../../solver/monitor.ts";
import type { LinePlot } from "../../solver/plot.ts";
import type { Columns } from "../../output/csv.ts";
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

/** More curves than this are split into one plot for each driven port. */
const MOST_CURVES = 4;

/** Column by column. */
export function parametersOf(results: Scattering[], driven: number[]): Parameter[] {
  const { impedances } = results[0];
  return driven.flatMap((from) =>
    impedances.map((_, to) => ({
      name: `S${to + 1}${impedances.length > 9 ? "_" : ""}${from + 1}`,
      to,
      from,
      values: results.map(({ columns }) => columns.get(from)![to]),
    })),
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
    const curves = members.map(({ name, values }) => [name, values.map(decibels)]);
    const axis = { label: members.length > 1 ? "|S|" : `|${members[0].name}|`, unit: "dB" };
    return spectrumPlot(`${name}: ${title}`, frequencies, axis, Object.fromEntries(curves)).map(
      // A reciprocal or symmetric device has curves that coincide, so the later ones are dashed.
      (plot) => ({
        ...plot,
        series: plot.series.map((one, i) => ({
          ...one,
          dashed: members[i].from !== members[0].from,
        })),
      }),
    );
  });

  const order = ascending(frequencies);
  const smith: LinePlot = {
    kind: "lines",
    chart: "smith",
    title: `${name}: Smith chart`,
    x: { label: "real part" },
    y: { label: "imaginary part" },
    series: reflections.map(({ name, values }, i) => ({
      name,
      x: order.map((row) => values[row][0]),
      y: order.map((row) => values[row][1]),
      dashed: i > 0,
      dots: order.length === 1,
    })),
  };

  const impedances = reflections.flatMap(({ from, values }) => {
    const inputs = values.map((S, i) => inputImpedance(results[i].impedances[from], S));
    return spectrumPlot(
      `${name}: input impedance at port ${from + 1}`,
      frequencies,
      { label: "impedance", unit: "Ω" },
      { resistance: inputs.map(([re]) => re), reactance: inputs.map(([, im]) => im) },
    );
  });
  return [...magnitudes, smith, ...impedances];
}

/** A reflection's dips, or else its least value; a transmission's greatest value. */
export function extremesOf(frequencies: Frequencies, { to, from, values }: Parameter): Magnitude[] {
  const sizes = ascending(frequencies).map((row) => ({
    frequency: frequencies[row],
    decibels: decibels(values[row]),
  }));
  const bySize = sizes.toSorted((a, b) => a.decibels - b.decibels);
  if (to !== from) return bySize.slice(-1);
  const dips = sizes.filter(
    ({ decibels }, i) =>
      decibels < Math.min(DIP, sizes[i - 1]?.decibels, sizes[i + 1]?.decibels + Number.EPSILON),
  );
  return dips.length > 0 && dips.length <= MOST_DIPS ? dips : bySize.slice(0, 1);
}

/** The reflections, and what the first driven port transmits. */
export function headlinesOf(frequencies: Frequencies, parameters: Parameter[]): Headline[] {
  return parameters
    .filter(({ to, from }) => to === from || from === parameters[0].from)
    .map((parameter) => {
      const sizes = extremesOf(frequencies, parameter).map(
        ({ frequency, decibels }) =>
          `${formatNumber(decibels, 3)} dB at ${formatFrequency(frequency, frequencies)}`,
      );
      const kind = parameter.to === parameter.from ? "Least" : "Greatest";
      return [`${sizes.length > 1 ? "Dips of" : kind} |${parameter.name}|`, sizes.join("; ")];
    });
}

function inputImpedance(reference: Complex, S: Complex): Complex {
  return times(reference, over(plus([1, 0], S), minus([1, 0], S)));
}

function decibels(S: Complex): number {
  return Math.max(FLOOR, 20 * Math.log10(abs(S)));
}

function ascending(frequencies: Frequencies): number[] {
  return [...frequencies.keys()].sort((a, b) => frequencies[a] - frequencies[b]);
}
