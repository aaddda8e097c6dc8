/** A material that stands for a measurement over the band of one run, with the record of how well. */
import type { Fit, Material } from "../material.ts";
import { fitLossTangent } from "./loss-tangent.ts";
import { type Band, fitErrors, type Measurement, overlap, samplesIn } from "./measurement.ts";
import { fitPoles, type Limits } from "./poles.ts";

/** A band is widened to this ratio, so that a fit at one frequency also has the right slope. */
const NARROWEST = 1.05;

/** For a band that lies mostly beyond the data, this ratio of their nearest end is fitted. */
const NEAREST_END = 1.5;

/** Of the data, in the record. */
const MOST_POINTS = 200;

export type Fitted = Material & { fit: Fit };

export function fitMeasurement(
  name: string,
  measurement: Measurement,
  wanted: Band,
  limits: Limits = {},
): Fitted {
  const band = withinRange(widened(wanted), measurement.range);
  const material =
    measurement.flatLossAt && limits.poles !== 0
      ? fitLossTangent(measurement, band, limits)
      : fitPoles(measurement, band, limits);
  const all = samplesIn(measurement, band);
  const samples = all.filter((_, i) => i % Math.ceil(all.length / MOST_POINTS) === 0);
  const reference = measurement.referenceFor?.(band);
  const fit = { name, band, ...fitErrors(material, all), samples, ...(reference && { reference }) };
  return { ...material, fit };
}

function widened([low, high]: Band): Band {
  const factor = Math.sqrt(Math.max(1, (NARROWEST * low) / high));
  return [low / factor, high * factor];
}

function withinRange([low, high]: Band, range: Band): Band {
  const ratio = low < range[0] || high > range[1] ? NEAREST_END : 1;
  return overlap(range, [Math.min(low, range[1] / ratio), Math.max(high, range[0] * ratio)]);
}
