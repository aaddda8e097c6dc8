/** What the ports show while one of them is driven, and whether its spectra have settled. */
import type { PortPulse } from "../../physics/ports.ts";
import type { Complex } from "../spectra/complex.ts";
import { continuedSpectra, fitRinging, futureProduct, type Oscillation } from "./ringing.ts";

/** What all excitations share. Signals 2p and 2p + 1 are the scaled voltage and current of port p. */
export interface ResponseSetting {
  signals: number;
  /** e^(−2πi f interval) at each frequency f, as its real and then its imaginary part. */
  turns: Float64Array;
  /** Seconds between samples. */
  interval: number;
  pulse: PortPulse;
  /** Seconds in which a front crosses the mesh. */
  crossing: number;
  tolerance: number;
}

/** Seconds in which the pulse ends and a wave crosses the mesh and returns. */
export function roundTrip({ pulse, crossing }: ResponseSetting): number {
  return 2 * (pulse.delay + crossing);
}

/** Widths after the pulse's peak from which signals are fitted, and the share of the record that is. */
const PULSE_OVER = 2.8;
const FITTED_SHARE = 0.8;
const LEAST_SAMPLES = 16;

/** Oscillations below this share of the pulse are left out. */
const NOISE = 1e-10;

/** Checks are this share of the time so far apart, and so many in a row must find no change. */
const CHECK_SPACING = 0.1;
const CALM_CHECKS = 2;

/** One check is enough if it finds under this share of the tolerance, and no other spectra need the time. */
const SURE = 0.1;

/** The share of the incident energy that may be left unaccounted for after one round trip. */
const UNEXPLAINED = 1e-5;

/** The share of the peak energy below which other monitors' spectra are whole. */
const DECAYED = 2e-5;

export class PortResponse {
  /** The largest change of a wave over the incident one, at the latest check. */
  change = Infinity;
  /** How many checks in a row have passed. */
  private calm = 0;
  /** The number of samples, the energy and the spectra at the latest check. */
  private checked = 0;
  private energy = 0;
  private earlier: Float64Array = new Float64Array(0);
  private peakEnergy = 0;
  private series: number[][];
  /** The spectra are laid out as [frequency][signal][real, imaginary]. */
  private latest?: { ringing: Oscillation[]; spectra: Float64Array };

  constructor(
    private readonly setting: ResponseSetting,
    /** The index of the driven port. */
    readonly port: number,
    /** Whether the fields must also die away. */
    private readonly mustDecay: boolean,
  ) {
    this.series = Array.from({ length: setting.signals }, () => []);
  }

  get samples(): number {
    return this.series[0].length;
  }

  /** Whether the spectra no longer change, and the energy that is left will not change them. */
  get isSettled(): boolean {
    return this.calm >= CALM_CHECKS;
  }

  /** As far as it must. */
  get hasDecayed(): boolean {
    return !this.mustDecay || this.energy <= DECAYED * this.peakEnergy;
  }

  /** The transform of a signal at a frequency's index, with its ringing continued for ever. */
  phasor(frequency: number, signal: number): Complex {
    const { spectra } = this.extrapolated();
    const at = 2 * (frequency * this.setting.signals + signal);
    return [spectra[at], spectra[at + 1]];
  }

  /** Takes the next sample. `energy` measures the fields, in joules. */
  observe(values: Float64Array, energy: () => number): void {
    this.series.forEach((signal, j) => signal.push(values[j]));
    this.latest = undefined;
    const { samples } = this;
    if (this.mustDecay && samples % 4 === 0) this.peakEnergy = Math.max(this.peakEnergy, energy());
    const firstChecked = this.untilEcho / (1 + CHECK_SPACING) ** CALM_CHECKS;
    const isDue = samples >= Math.max((1 + CHECK_SPACING) * this.checked, firstChecked);
    if (isDue && samples >= this.firstFitted + LEAST_SAMPLES) this.check(energy());
  }

  save(): Float64Array[] {
    const { change, calm, checked, energy, peakEnergy } = this;
    return [
      Float64Array.of(change, calm, checked, energy, peakEnergy),
      this.earlier,
      Float64Array.from(this.series.flat()),
    ];
  }

  /** For an excitation that has no samples yet. */
  restore([numbers, earlier, series]: Float64Array[]): void {
    [this.change, this.calm, this.checked, this.energy, this.peakEnergy] = numbers;
    this.earlier = earlier.slice();
    const samples = series.length / this.setting.signals;
    this.series = this.series.map((_, j) => [...series.subarray(j * samples, (j + 1) * samples)]);
  }

  private get firstFitted(): number {
    const { pulse, interval } = this.setting;
    const pulseOver = (pulse.delay + PULSE_OVER * pulse.width) / interval;
    return Math.ceil(Math.max(pulseOver, (1 - FITTED_SHARE) * this.samples));
  }

  /**
   * The samples until an echo of a shortened pulse is back from the farthest wall. Without that echo,
   * fits of an antenna's ringing agree with one another and are 0.01 off.
   */
  private get untilEcho(): number {
    const { pulse, crossing, interval } = this.setting;
    return pulse.top ? (pulse.delay + 2 * crossing) / interval : 0;
  }

  /** (v ± i)/2 at a port, in time. */
  private wave(port: number, sign: number): number[] {
    return this.series[2 * port].map((v, n) => (v + sign * this.series[2 * port + 1][n]) / 2);
  }

  private extrapolated(): { ringing: Oscillation[]; spectra: Float64Array } {
    if (this.latest) return this.latest;
    const { turns, signals } = this.setting;
    const { firstFitted, samples } = this;
    const peak = this.wave(this.port, 1).reduce((most, a) => Math.max(most, Math.abs(a)), 0);
    const ringing =
      samples < firstFitted + LEAST_SAMPLES
        ? []
        : fitRinging(
            this.series.map((signal) => signal.slice(firstFitted)),
            Array.from({ length: signals / 2 }, (_, p) => this.wave(p, -1).slice(firstFitted)),
            NOISE * peak,
          );
    return (this.latest = { ringing, spectra: continuedSpectra(this.series, ringing, turns) });
  }

  /** The most that a signal's transform has moved since the latest check, over the incident wave. */
  // prettier-ignore
  private changeOf(spectra: Float64Array): number {
    const { earlier, port } = this;
    const width = 2 * this.setting.signals;
    let most = 0;
    for (let row = 0; row < spectra.length; row += width) {
      const v = row + 4 * port, i = v + 2;
      const incident = ((spectra[v] + spectra[i]) ** 2 + (spectra[v + 1] + spectra[i + 1]) ** 2) / 4;
      for (let at = row; at < row + width; at += 2) {
        const re = spectra[at] - earlier[at], im = spectra[at + 1] - earlier[at + 1];
        most = Math.max(most, (re * re + im * im) / incident);
      }
    }
    return Math.sqrt(most);
  }

  /** For how many checks a calm one counts. Fits that converge change less and less, while those that all lack a late echo just agree. */
  private weightOf(change: number): number {
    const { pulse, tolerance } = this.setting;
    if (!pulse.weighsChecks) return 1;
    if (change <= SURE * tolerance)
      return this.samples >= this.untilEcho && !this.mustDecay ? CALM_CHECKS : 1;
    return this.calm > 0 && change > this.change / 2 ? 0.5 : 1;
  }

  private check(energy: number): void {
    const { spectra } = this.extrapolated();
    const change = this.checked > 0 ? this.changeOf(spectra) : Infinity;
    this.calm = change <= this.setting.tolerance ? this.calm + this.weightOf(change) : 0;
    this.change = change;
    if (!this.accountsFor(energy)) this.calm = Math.min(this.calm, CALM_CHECKS - 1);
    [this.checked, this.energy, this.earlier] = [this.samples, energy, spectra];
  }

  /**
   * Whether the ringing accounts for the energy that is left, which a pulse on its way down a long line
   * would not. The ports are taken to keep their share of the loss since the last check. A mode that no
   * port sees keeps its energy too, so more is let pass as time goes on.
   */
  private accountsFor(energy: number): boolean {
    const { interval, signals } = this.setting;
    const { ringing } = this.extrapolated();
    let [recent, future] = [0, 0];
    for (let j = 0; j < signals; j += 2) {
      const [v, i] = [this.series[j], this.series[j + 1]];
      for (let n = this.checked; n < this.samples; n++) recent -= v[n] * i[n] * interval;
      future -= futureProduct(ringing, j, j + 1) * interval;
    }
    const lossOverOutflow = Math.min(Math.max((this.energy - energy) / recent || 1, 1), 1e3);
    const incident = this.wave(this.port, 1).reduce((sum, a) => sum + a * a * interval, 0);
    const patience = Math.max(1, (this.samples * interval) / roundTrip(this.setting)) ** 2;
    return energy <= 3 * lossOverOutflow * (future || 0) + UNEXPLAINED * patience * incident;
  }
}
