/** The monitor that drives each port in turn until its spectra have settled. */
import { keep } from "../../base/derived.ts";
import { InputError } from "../../base/errors.ts";
import { formatTouchstone } from "../../output/touchstone.ts";
import { slowestCrossing } from "../../physics/ports/medium.ts";
import { topOfPulse } from "../../physics/ports/pulse.ts";
import type { Monitor } from "../../solver/monitor.ts";
import type { Solution } from "../../solver/solution.ts";
import { formatColumns } from "../csv.ts";
import type { Frequencies } from "../frequency-axis.ts";
import { formatQuantity } from "../labels.ts";
import { describePorts, factsOf } from "./describe.ts";
import { networkOf } from "./network.ts";
import { Pass, type PassSetting } from "./pass.ts";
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

/** The arrays that are saved for each pass: its stray power's, and then its own. */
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
  const stride = keep(problem.derived, `${name}.stride`, () =>
    Math.max(1, Math.floor(1 / (2 * topOfPulse(pulse, ALIASING) * timeStep))),
  );
  const setting: PassSetting = {
    signals: 2 * ports.length,
    frequencies,
    interval: stride * timeStep,
    pulse,
    roundTrip: 2 * (pulse.delay + slowestCrossing(problem)),
    tolerance,
  };
  const reader = portReader(solution, ports);
  const sums = driven.map(() => solution.transform(setting.signals, frequencies));
  const strays = driven.map(() => solution.transform(reader.size, [Math.max(...frequencies)]));
  const newPass = (index: number): Pass =>
    new Pass(
      setting,
      ports.indexOf(driven[index]),
      index === 0 && pulse.watchedFor === "spectra",
      sums[index],
    );
  /** Other monitors get all the time that the case gives them. */
  const runsToEnd = (): boolean =>
    solution.pass === 0 && Boolean(pulse.watchedFor) && !problem.openEnded;

  let passes: Pass[] = [];
  let hasEnded = false;
  let latest: { results: Scattering[]; chosen: number[]; parameters: Parameter[] } | undefined;

  function analysis(): NonNullable<typeof latest> {
    if (latest) return latest;
    const begun = passes.filter(({ samples }) => samples * setting.interval > pulse.delay);
    const results = frequencies.map((f, i) => scatteringAt(problem, ports, begun, f, i));
    const chosen = begun
      .map(({ port }) => port)
      .filter((port) => excite?.includes(port + 1) ?? true);
    chosen.sort((a, b) => a - b);
    return (latest = { results, chosen, parameters: parametersOf(results, chosen) });
  }

  return {
    name,
    everyPass: true,
    reasonToStop: () =>
      passes[solution.pass].mayEnd && !runsToEnd() ? "The S-parameters have settled." : undefined,
    progress() {
      const { time } = solution;
      return runsToEnd() ? 0 : time / Math.max(2 * setting.roundTrip, 1.2 * time);
    },
    observe(_output, isLast) {
      hasEnded = isLast && solution.pass === driven.length - 1;
      if (solution.step % stride !== 0) return;
      passes[solution.pass] ??= newPass(solution.pass);
      const traces = reader.traces.read();
      strays[solution.pass].add(traces, solution.time, 1);
      passes[solution.pass].observe(reader.project(traces), () => solution.energy());
      latest = undefined;
    },
    results: () => ({
      ports: ports.map((port) => factsOf(problem, port)),
      settled: hasEnded && passes.every(({ isSettled }) => isSettled),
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
    plots: () => plotsOf(name, frequencies, analysis().results, analysis().parameters),
    warnings() {
      if (!hasEnded) return [];
      const shares = passes.map(({ port }, i) =>
        strayShares(problem, reader, strays[i].read(), port),
      );
      return [
        ...unsettledWarnings(problem, passes),
        ...strayWarnings(frequencies, shares),
        ...matrixWarnings(frequencies, analysis().results),
        ...weakWarnings(problem, name, frequencies, analysis().results),
      ];
    },
    publish(output) {
      const { results, chosen, parameters } = analysis();
      output.replace(`${name}.csv`, formatColumns(columnsOf(frequencies, parameters)));
      // Other programs could not tell an unfinished matrix from a finished one.
      if (!hasEnded || chosen.length === 0) return;
      output.replace(
        `${name}.s${chosen.length}p`,
        formatTouchstone(networkOf(problem, results, chosen)),
      );
    },
    save: () => [
      Float64Array.of(Number(hasEnded)),
      ...passes.flatMap((pass, i) => [strays[i].read(), ...pass.save()]),
    ],
    restore([ended, ...arrays]) {
      hasEnded = ended[0] === 1;
      passes = Array.from({ length: arrays.length / ARRAYS }, (_, index) => newPass(index));
      passes.forEach((pass, i) => pass.restore(arrays.slice(ARRAYS * i + 1)));
      strays.forEach((stray, i) =>
        stray.restore(arrays[ARRAYS * i] ?? new Float64Array(2 * reader.size)),
      );
      latest = undefined;
    },
  };
}
