/** The monitor that drives each port in turn until its spectra have settled. */
import { exp } from "../../base/complex.ts";
import { deriveOnce } from "../../base/derived.ts";
import { InputError } from "../../base/errors.ts";
import { formatTouchstone } from "../../output/touchstone.ts";
import { slowestCrossing } from "../../physics/ports/medium.ts";
import { topOfPulse } from "../../physics/ports/pulse.ts";
import type { Monitor } from "../../solver/monitor.ts";
import type { Plot } from "../../solver/plot.ts";
import type { Solution } from "../../solver/solution.ts";
import type { Frequencies } from "../../output/frequency-axis.ts";
import { formatQuantity } from "../../output/labels.ts";
import { describePorts, factsOf } from "./describe.ts";
import { modePlots, modeTable } from "./modes.ts";
import { networkOf } from "./network.ts";
import { PortResponse, type ResponseSetting, roundTrip } from "./response.ts";
import {
  columnsOf,
  extremesOf,
  headlinesOf,
  type Parameter,
  parametersOf,
  plotsOf,
} from "./presentation.ts";
import { type Scattering, scatteringAt } from "./scattering-matrix.ts";
import { strayShares } from "./stray-power.ts";
import { matrixWarnings, strayWarnings, unsettledWarnings, weakWarnings } from "./warnings.ts";
import { portReader } from "./waves.ts";

interface Options {
  name: string;
  frequencies: Frequencies;
  /** The ports whose columns are wanted, numbered from 1. */
  excite?: readonly number[];
  tolerance: number;
}

/** Samples resolve all frequencies at which the pulse has more than this share of its peak. */
const ALIASING = 1e-10;

/** The arrays that are saved for each excitation: its stray power's, and then its own. */
const ARRAYS = 4;

export function sParameterMonitor(solution: Solution, options: Options): Monitor {
  const { problem, timeStep } = solution;
  const { name, frequencies, excite, tolerance } = options;
  const [ports, driven, pulse] = [
    problem.ports!,
    problem.sources[0].ports!,
    problem.sources[0].pulse!,
  ];
  if (2 * timeStep * Math.max(...frequencies) >= 1) {
    const limit = formatQuantity(1 / (2 * timeStep), "Hz");
    const reason = `The time step resolves only frequencies below ${limit}. Check "mesh.unit", or refine the mesh.`;
    throw new InputError(reason, { key: ["frequencies"] });
  }
  const stride = deriveOnce(problem, `${name}.stride`, () =>
    Math.max(1, Math.floor(1 / (2 * topOfPulse(pulse, ALIASING) * timeStep))),
  );
  const reader = portReader(solution, ports);
  const interval = stride * timeStep;
  const turns = new Float64Array(2 * frequencies.length);
  frequencies.forEach((f, i) => turns.set(exp([0, -2 * Math.PI * f * interval]), 2 * i));
  const setting: ResponseSetting = {
    signals: reader.signals,
    turns,
    interval,
    pulse,
    crossing: slowestCrossing(problem),
    tolerance,
  };
  const strays = driven.map(() => solution.transform(reader.size, [Math.max(...frequencies)]));
  const newResponse = (index: number): PortResponse =>
    new PortResponse(
      setting,
      ports.indexOf(driven[index]),
      index === 0 && pulse.watchedFor === "spectra",
    );
  /** Other monitors get all the time that the case gives them. */
  const runsToEnd = (): boolean =>
    solution.excitation === 0 && Boolean(pulse.watchedFor) && !problem.openEnded;

  let responses: PortResponse[] = [];
  const isSettled = (): boolean => responses[solution.excitation]?.isSettled && !runsToEnd();
  /** Spectra need the fields to die away, unless all that the case asks for has settled. */
  const mayStop = (watching?: readonly Monitor[]): boolean =>
    isSettled() &&
    (responses[solution.excitation].hasDecayed ||
      Boolean(watching?.every((one) => !one.settings || one.isSettled?.())));
  let [isStopping, hasEnded] = [false, false];
  let ofModes: Plot[] | undefined;
  let latest: { results: Scattering[]; chosen: number[]; parameters: Parameter[] } | undefined;

  function analysis(): NonNullable<typeof latest> {
    if (latest) return latest;
    const begun = responses.filter(({ samples }) => samples * setting.interval > pulse.delay);
    const results = frequencies.map((f, i) => scatteringAt(problem, ports, begun, f, i));
    const chosen = begun
      .map(({ port }) => port)
      .filter((port) => excite?.includes(port + 1) ?? true);
    chosen.sort((a, b) => a - b);
    return (latest = { results, chosen, parameters: parametersOf(results, chosen) });
  }

  return {
    name,
    everyExcitation: true,
    isSettled,
    reasonToStop(watching) {
      isStopping = mayStop(watching);
      return isStopping ? "The S-parameters have settled." : undefined;
    },
    progress() {
      const { time } = solution;
      return runsToEnd() ? 0 : time / Math.max(2 * roundTrip(setting), 1.2 * time);
    },
    observe(_output, isLast) {
      hasEnded = isLast && solution.excitation === driven.length - 1;
      // The fit that ended the excitation is the one that gives its results.
      if (solution.step % stride !== 0 || (isLast && isStopping)) return;
      responses[solution.excitation] ??= newResponse(solution.excitation);
      const traces = reader.traces.read();
      strays[solution.excitation].add(traces, solution.time, 1);
      responses[solution.excitation].observe(reader.project(traces), () => solution.energy());
      latest = undefined;
    },
    results: () => ({
      ports: ports.map((port) => factsOf(problem, port)),
      settled: hasEnded && responses.every(({ isSettled }) => isSettled),
      ...Object.fromEntries(
        analysis().parameters.map((one) => [one.name, extremesOf(frequencies, one)]),
      ),
    }),
    headlines: () => [
      ...describePorts(problem),
      ...headlinesOf(frequencies, analysis().parameters),
    ],
    observables: () =>
      analysis().parameters.map(({ name, values }) => ({
        label: name,
        values: values.map(([re]) => re),
        imaginary: values.map(([, im]) => im),
        frequencies,
        scale: 1,
      })),
    plots: () => [
      ...plotsOf(name, frequencies, analysis().results, analysis().parameters),
      ...(ofModes ??= modePlots(problem, frequencies)),
    ],
    warnings() {
      if (!hasEnded) return [];
      const shares = responses.map(({ port }, i) =>
        strayShares(problem, reader, strays[i].read(), Math.max(...frequencies), port),
      );
      return [
        ...unsettledWarnings(problem, responses),
        ...strayWarnings(frequencies, shares),
        ...matrixWarnings(frequencies, analysis().results),
        ...weakWarnings(problem, name, frequencies, analysis().results),
      ];
    },
    tables: () => ({
      "": { columns: columnsOf(frequencies, analysis().parameters) },
      ...(ports.some(({ mode }) => mode) && { ports: modeTable(problem, frequencies) }),
    }),
    publish(output) {
      const { results, chosen } = analysis();
      // Other programs could not tell an unfinished matrix from a finished one.
      if (!hasEnded || chosen.length === 0) return;
      output.replace(
        `${name}.s${chosen.length}p`,
        formatTouchstone(networkOf(problem, results, chosen)),
      );
    },
    save: () => [
      Float64Array.of(Number(hasEnded)),
      ...responses.flatMap((response, i) => [strays[i].read(), ...response.save()]),
    ],
    restore([ended, ...arrays]) {
      hasEnded = ended[0] === 1;
      responses = Array.from({ length: arrays.length / ARRAYS }, (_, index) => newResponse(index));
      responses.forEach((response, i) => response.restore(arrays.slice(ARRAYS * i + 1)));
      strays.forEach((stray, i) =>
        stray.restore(arrays[ARRAYS * i] ?? new Float64Array(2 * reader.size)),
      );
      latest = undefined;
    },
  };
}
