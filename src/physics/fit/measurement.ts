/** A permittivity that is known over a range of frequencies, from a table or a formula. */
import { InputError } from "../../base/errors.ts";
import { type Fit, type Material, permittivity } from "../material.ts";

/** The rms error of ε at which no more poles are added, unless the user gives another. */
export const TOLERANCE = 0.01;

/** A loss below this share of |ε| is none. */
export const NO_LOSS = 1e-6;

/** The lowest and the highest frequency, in Hz. */
export type Band = readonly [low: number, high: number];

export interface Measurement {
  range: Band;
  /** Where it was measured, ascending. A formula has none. */
  frequencies?: number[];
  /** ε′ and ε″ within the range. Loss is positive. */
  permittivity(f: number): [number, number];
  /** The part of `range` in which k is known. Beyond, k keeps its last value. */
  lossRange?: Band;
  /** What was passed over in reading it, as clauses. */
  notes?: string[];
  /** If its loss tangent is constant: the frequency at which ε′ was given. */
  flatLossAt?: number;
  /** If it is a model of published data: those for a band. */
  referenceFor?(band: Band): Fit["reference"];
}

/** ε′ and ε″ at `f` Hz. */
export type Sample = [f: number, real: number, imaginary: number];

/** One real quantity, such as n or k. */
export interface Curve extends Pick<Measurement, "range" | "frequencies"> {
  at(f: number): number;
}

/** Linear in log f between the points, and constant beyond them. A repeated frequency counts once. */
export function interpolated(frequencies: number[], values: number[]): Curve {
  const points = [...new Map(frequencies.map((f, i) => [f, values[i]]))].sort(
    (a, b) => a[0] - b[0],
  );
  return {
    range: [points[0][0], points.at(-1)![0]],
    frequencies: points.map(([f]) => f),
    at(f) {
      let [below, above] = [0, points.length - 1];
      while (above - below > 1) {
        const middle = (below + above) >> 1;
        if (points[middle][0] <= f) below = middle;
        else above = middle;
      }
      const [[f0, v0], [f1, v1]] = [points[below], points[above]];
      return f <= f0 ? v0 : f >= f1 ? v1 : v0 + ((v1 - v0) * Math.log(f / f0)) / Math.log(f1 / f0);
    },
  };
}

/** ε = (n + ik)², where n is known. Without k there is no loss. */
export function fromIndex(n: Curve, k?: Curve): Measurement {
  const lossRange = overlap(n.range, k?.range ?? n.range);
  if (lossRange[0] >= lossRange[1]) throw new InputError("Its n and its k share no wavelengths.");
  const points = n.frequencies && new Set([...n.frequencies, ...(k?.frequencies ?? [])]);
  return {
    range: n.range,
    lossRange,
    frequencies: points && [...points].sort((a, b) => a - b),
    permittivity(f) {
      const [real, imaginary] = [n.at(f), k?.at(f) ?? 0];
      return [real ** 2 - imaginary ** 2, 2 * real * imaginary];
    },
  };
}

/** Its ends are out of order if the two do not meet. */
export function overlap(a: Band, b: Band): Band {
  return [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
}

/** Above 3 THz, people think in wavelengths. */
export function usualScale([, high]: Band): Pick<Fit, "writtenAs"> {
  return high > 3e12 ? { writtenAs: "wavelength" } : {};
}

export function logSpaced([low, high]: Band, count: number): number[] {
  return Array.from({ length: count }, (_, i) => low * (high / low) ** (i / (count - 1)));
}

export function samplesAt(measurement: Measurement, frequencies: number[]): Sample[] {
  return frequencies.map((f) => [f, ...measurement.permittivity(f)]);
}

/** The data in a band: those that were measured, or if they are too few, 25 that span it. */
export function samplesIn(measurement: Measurement, band: Band): Sample[] {
  const measured = measurement.frequencies?.filter((f) => f >= band[0] && f <= band[1]) ?? [];
  return samplesAt(measurement, measured.length > 2 ? measured : logSpaced(band, 25));
}

/** The largest ε″/|ε|. */
export function largestLoss(samples: Sample[]): number {
  return Math.max(
    ...samples.map(([, real, imaginary]) => imaginary / Math.hypot(real, imaginary) || 0),
  );
}

/** The rms of |Δε|/|ε|, and the rms of Δε″ over that of ε″, both weighted by 1/|ε|. */
export function fitErrors(material: Material, samples: Sample[]): Pick<Fit, "error" | "lossError"> {
  let [all, ofLoss, loss] = [0, 0, 0];
  for (const [f, real, imaginary] of samples) {
    const [x, y] = permittivity(material, f);
    const size = real ** 2 + imaginary ** 2 || 1;
    all += ((x - real) ** 2 + (y - imaginary) ** 2) / size;
    ofLoss += (y - imaginary) ** 2 / size;
    loss += imaginary ** 2 / size;
  }
  return { error: Math.sqrt(all / samples.length), lossError: loss && Math.sqrt(ofLoss / loss) };
}
