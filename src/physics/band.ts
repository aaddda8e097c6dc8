/** The top of a signal's band, from samples of the times at which it acts, however long the run. */
import type { Interval } from "./intervals.ts";
import { topFrequency, typicalStride } from "./signals.ts";
import type { Peak, Waveform } from "./waveform.ts";

export const SAMPLES = 8192;

/** A signal is over where it stays below this share of its peak. */
export const QUIET = 1e-4;

/** A burst below this share of the peak sets no band. */
const FAINT = 1e-2;

/** A burst is sampled with this share of its length on either side, where it may jump. */
const MARGIN = 0.1;

/** Samples are too far apart if lines between them are off by `error` of the peak in a `share` of the gaps, or by `rms`. */
const TOO_COARSE = { error: 0.01, share: 0.05, rms: 0.1 };

/** Places within a gap that no simple period aliases: the golden section, and √2 − 1. */
const BETWEEN = [0.618034, 0.414214];

/** The sampled time is then shortened by `factor`, up to `most` times. */
const ZOOM = { factor: 8, most: 12 };

/** In Hz, over `run`, in which the signal has this `peak`. */
export function topOfBand(signal: Waveform, run: Interval, peak: Peak): number {
  const level = QUIET * peak.size;
  const rest = signal.at(run[1]);
  // A signal that settles at some value has no band after that.
  const changes = signal.extent(run, level, rest);
  const end = Math.min(run[1], 2 * (changes?.[1] ?? Infinity));
  const tops = signal.bursts([run[0], end], level).map(([from, to]) => {
    const own = signal.peak([from, to]);
    const margin = MARGIN * (to - from);
    const times = [Math.max(run[0], from - margin), Math.min(run[1], to + margin)] as const;
    return own.size > FAINT * peak.size ? topOfBurst(signal, times, own) : 0;
  });
  return Math.max(0, ...tops);
}

/** A burst of too many periods is sampled in parts: at its peak, and at its ends and its middle. */
function topOfBurst(signal: Waveform, [from, to]: Interval, peak: Peak): number {
  for (let zoom = 0, length = to - from; zoom <= ZOOM.most; zoom++, length /= ZOOM.factor) {
    const topAt = (centre: number): number | undefined => {
      const start = Math.max(from, Math.min(centre - length / 2, to - length));
      return topIfResolved(signal, [start, start + length], peak.size);
    };
    const top = topAt(peak.time);
    if (top === undefined) continue;
    const others = zoom > 0 ? [from, (from + to) / 2, to] : [];
    return Math.max(top, ...others.map((centre) => topAt(centre) ?? 0));
  }
  return 0;
}

/** It is 0 where the signal is faint, and undefined where the samples are too far apart. */
function topIfResolved(signal: Waveform, [from, to]: Interval, peak: number): number | undefined {
  const gap = (to - from) / (SAMPLES - 1);
  const values = Float64Array.from({ length: SAMPLES }, (_, i) => signal.at(from + i * gap) / peak);
  let [wrong, errors, squares, largest] = [0, 0, 0, 0];
  for (let i = 0; i < SAMPLES - 1; i++) {
    const share = BETWEEN[i % 2];
    const line = values[i] + share * (values[i + 1] - values[i]);
    const error = Math.abs(signal.at(from + (i + share) * gap) / peak - line);
    wrong += Number(error > TOO_COARSE.error);
    errors += error ** 2;
    squares += values[i] ** 2;
    largest = Math.max(largest, Math.abs(values[i]));
  }
  if (wrong > TOO_COARSE.share * SAMPLES || errors >= TOO_COARSE.rms ** 2 * squares)
    return undefined;
  return largest > FAINT ? topFrequency(values, gap, typicalStride(values)) : 0;
}
