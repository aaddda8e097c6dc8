/** Warns of poles that do not follow their data, and says where. */
import { formatBand } from "../../report/fits.ts";
import { formatNumber, formatPercent } from "../../output/labels.ts";
import type { Fitted } from "../../physics/fit/fit.ts";
import { fitErrors, NO_LOSS, type Sample, TOLERANCE } from "../../physics/fit/measurement.ts";
import { permittivity } from "../../physics/material.ts";
import type { Request } from "../keys/measured.ts";

/** The tolerance is on the rms error. A single point may be off by this multiple of it. */
const AT_ONE_POINT = 10;

/** A stand-in for the data that is this far from them is a poor one. */
export const POOR_MODEL = 0.05;

/** The loss is missed if its rms error is over `rms`, or if it is off by `factor` at a `share` of the points. */
const POOR_LOSS = { rms: 0.3, factor: 2, share: 0.25 };

/** `samples` are all the data in the fit's band. */
export function missedTolerance(
  fitted: Fitted,
  samples: Sample[],
  limits: Request["fit"],
): string[] {
  const { name, band, error } = fitted.fit;
  const { tolerance = TOLERANCE, poles } = limits ?? {};
  const errorAt = (sample: Sample): number => fitErrors(fitted, [sample]).error;
  const worst = worstOf(samples, errorAt);
  if (error <= tolerance && errorAt(worst) <= AT_ONE_POINT * tolerance) return [];
  const cure =
    poles === (fitted.poles?.length ?? 0) + Number(Boolean(fitted.conductivity))
      ? 'Allow more "fit.poles"'
      : "Passive poles cannot follow data that are noisy or not causal. Narrow the band";
  return [
    `The fit to ${name} misses its tolerance of ${formatPercent(tolerance)}: ε is off by ` +
      `${formatPercent(error)} rms over ${formatBand(band, fitted.fit)}, and by ` +
      `${formatPercent(errorAt(worst))} at ${formatBand([worst[0]], fitted.fit)}. ` +
      `${cure}, or accept the error with a higher "fit.tolerance".`,
  ];
}

/** A loss too weak to count in the error of ε still sets the absorption, and every Q. */
export function missedLoss(fitted: Fitted, samples: Sample[], cure: string): string[] {
  const lossy = samples.filter(([, real, loss]) => loss > NO_LOSS * Math.abs(real));
  const lossAt = ([f]: Sample): number => permittivity(fitted, f)[1];
  const wrong = lossy.filter(
    (sample) => Math.abs(Math.log(lossAt(sample) / sample[2])) > Math.log(POOR_LOSS.factor),
  );
  const isOff = fitted.fit.lossError > POOR_LOSS.rms;
  if (lossy.length === 0 || (!isOff && wrong.length <= POOR_LOSS.share * samples.length)) return [];
  const worst = worstOf(isOff ? lossy : wrong, (sample) => Math.abs(lossAt(sample) - sample[2]));
  return [
    `The fit to ${fitted.fit.name} misses its loss: at ${formatBand([worst[0]], fitted.fit)} it has ` +
      `ε″ = ${formatNumber(lossAt(worst), 2)}, where the data have ${formatNumber(worst[2], 2)}. ${cure}`,
  ];
}

export function poorModel({ fit }: Fitted): string[] {
  if (!fit.reference || fit.reference.error <= POOR_MODEL) return [];
  return [
    `In part of ${formatBand(fit.band, fit)}, the library's ${fit.name} is ` +
      `${formatPercent(fit.reference.error)} off its source. Give other data as a "file".`,
  ];
}

function worstOf(samples: Sample[], error: (sample: Sample) => number): Sample {
  return samples.reduce((worst, next) => (error(next) > error(worst) ? next : worst));
}
