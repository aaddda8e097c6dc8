/** Frequencies as the case wrote them: in hertz, or as wavelengths or photon energies. */
import { C0, HERTZ_PER_EV } from "../physics/constants.ts";
import type { Axis, LinePlot } from "../solver/plot.ts";
import { formatQuantity } from "./labels.ts";

/** Hz. `writtenAs` tells what to plot them against, if the user gave all of them in another way. */
export type Frequencies = readonly number[] & { readonly writtenAs?: "wavelength" | "energy" };

export const FREQUENCY_AXIS = { label: "frequency", unit: "Hz" };

const SCALES = {
  frequency: { axis: FREQUENCY_AXIS, of: (f: number) => f },
  wavelength: { axis: { label: "wavelength in vacuum", unit: "m" }, of: (f: number) => C0 / f },
  energy: { axis: { label: "photon energy", unit: "eV" }, of: (f: number) => f / HERTZ_PER_EV },
};

/** The axis for these frequencies, and where on it one in Hz lies. */
export function frequencyAxis({ writtenAs }: Frequencies): (typeof SCALES)["frequency"] {
  return SCALES[writtenAs ?? "frequency"];
}

/** Such as "2.4 GHz" or "550 nm", in the manner of `like`. */
export function formatFrequency(frequency: number, like: Frequencies, digits?: number): string {
  const { axis, of } = frequencyAxis(like);
  return formatQuantity(of(frequency), axis.unit, digits);
}

/** A plot of columns that have a value for each frequency, if there is more than one. */
export function spectrumPlot(
  title: string,
  frequencies: Frequencies,
  y: Axis,
  columns: Record<string, ArrayLike<number>>,
): LinePlot[] {
  if (frequencies.length < 2) return [];
  const { axis, of } = frequencyAxis(frequencies);
  const rows = [...frequencies.keys()].sort((a, b) => of(frequencies[a]) - of(frequencies[b]));
  const x = rows.map((row) => of(frequencies[row]));
  const series = Object.entries(columns).map(([name, values]) => {
    return { name, x, y: rows.map((row) => values[row]) };
  });
  return [{ kind: "lines", title, x: axis, y, series }];
}
