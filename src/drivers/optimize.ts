/** `optimize`: runs a case until its monitors' results meet the goals (docs/parameters.md). */
import { InputError, RunError, underKey } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import type { Bounds, GoalSpec } from "../case/keys/optimize.ts";
import { type Point, rounded } from "../case/keys/sweep.ts";
import { assignNames } from "../case/monitors/names.ts";
import type { CaseOptions } from "../case/schema.ts";
import { withOrigin } from "../case/text/origins.ts";
import { type Measure, valueIn } from "../case/units.ts";
import { counted } from "../output/labels.ts";
import { Goal, type GoalResult, meritOf } from "./optimize/goals.ts";
import type { Vector } from "./optimize/quadratic.ts";
import { readGoal, type Reading } from "./optimize/reading.ts";
import { type Knowledge, search } from "./optimize/trust-region.ts";
import {
  caseAt,
  idleWarnings,
  requireParameters,
  runAt,
  settingsWith,
  type Solve,
  type StudyOptions,
  type StudyRun,
  unitOf,
  warningsOf,
} from "./study.ts";

export interface OptimizationRun extends StudyRun {
  /** In the order of the case's. Absent if the run failed. */
  goals?: GoalResult[];
}

export interface Optimization {
  /** Of the runs that meet all limits, the one that does best on the aims. If none does, the nearest. */
  best: Required<Omit<OptimizationRun, "error">> & { options: CaseOptions };
  /** Whether `best` meets every goal that has a limit. */
  met: boolean;
  /** How many there were. */
  runs: number;
  history: OptimizationRun[];
  /** Of the runs' `parameters`. A bare one has "". */
  units: Record<string, string>;
  warnings: string[];
}

export interface OptimizeOptions extends StudyOptions {
  onRun?: (run: OptimizationRun) => void;
}

const RUNS_PER_PARAMETER = 30;

interface Task {
  axes: (Bounds & { name: string })[];
  /** In the unit cube, as are all the search's points. */
  start: Vector;
  goals: readonly GoalSpec[];
  maxRuns: number;
  tolerance: number;
}

interface Trial {
  x: Vector;
  point: Point;
  run: OptimizationRun;
  /** One for each goal. Absent if the run failed. */
  readings?: Reading[];
}

export function taskOf(options: CaseOptions): Task {
  return settingsWith(options, "optimize", ({ vary, goals, maxRuns, tolerance }, settings) => {
    requireParameters(Object.keys(vary), settings, ["optimize", "vary"]);
    const monitors = assignNames(settings.monitors);
    goals.forEach(({ monitor }, index) => {
      if (monitors.includes(monitor)) return;
      const reason = `No monitor is named "${monitor}". ${suggest(monitor, monitors)}`;
      throw new InputError(reason, { key: ["optimize", "goals", index, "monitor"] });
    });
    const axes = Object.entries(vary).map(([name, bounds]) => ({ name, ...bounds }));
    const start = axes.map((axis) => shareOf(settings.parameters!.get(axis.name)!, axis));
    return { axes, start, goals, maxRuns: maxRuns ?? RUNS_PER_PARAMETER * axes.length, tolerance };
  });
}

/** The search depends on nothing but the results, so with those of earlier runs at hand it resumes by itself. */
export async function optimizeWith(
  solve: Solve,
  options: CaseOptions,
  { signal, onProgress, onRun }: OptimizeOptions = {},
): Promise<Optimization> {
  const task = taskOf(options);
  const hasAim = task.goals.some(({ aim }) => aim);
  const trials: Trial[] = [];
  const steps = search(task.start, task.tolerance);
  const tell = (share: number): void =>
    onProgress?.({ done: trials.length + share, total: task.maxRuns });
  let known: Knowledge & { best: Trial };
  let next = steps.next();
  try {
    do {
      const point = pointAt(next.value!, task);
      const { run, cause } = await runAt(options, point, solve, { signal, onProgress: tell });
      if (cause && trials.length === 0) throw cause;
      const x = task.axes.map((axis) => shareOf(point[axis.name], axis));
      trials.push({ x, point, ...withReadings(run, task, trials.length === 0) });
      known = assess(trials, task);
      onRun?.(trials.at(-1)!.run);
      next = hasAim || known.isUnmet ? steps.next(known) : steps.return();
    } while (!next.done && trials.length < task.maxRuns);
  } catch (error) {
    throw withOrigin(error, options);
  }

  const { best, isUnmet } = known;
  const history = trials.map(({ run }) => run);
  const failed = history.filter(({ error }) => error !== undefined);
  return {
    best: { ...(best.run as Optimization["best"]), options: caseAt(options, best.point) },
    met: !isUnmet,
    runs: trials.length,
    history,
    units: Object.fromEntries(task.axes.map(({ name }) => [name, unitOf(best.point[name])])),
    warnings: [
      ...shortfalls(best, task, !next.done),
      ...idleWarnings(history),
      ...warningsOf([best.run, ...failed]),
    ],
  };
}

/** A value's place between its bounds, from 0 to 1. */
function shareOf(value: Measure, { low, high, unit }: Bounds): number {
  const magnitude =
    unit && value.unit?.kind === unit.kind ? valueIn(unit.size, value) : value.magnitude;
  return Math.min(Math.max((magnitude - low) / (high - low), 0), 1);
}

/** With no more digits than the search's shortest steps need. */
function pointAt(x: Vector, { axes, tolerance }: Task): Point {
  const values = axes.map(({ name, low, high, unit }, i) => {
    const decimals = Math.ceil(-Math.log10(((high - low) * tolerance) / 100));
    const magnitude = Math.min(Math.max(rounded(low + x[i] * (high - low), decimals), low), high);
    return [name, { magnitude, unit }];
  });
  return Object.fromEntries(values);
}

/** A later run that lacks what a goal needs has failed. In the first, the goal itself is at fault. */
function withReadings(
  run: StudyRun,
  { goals }: Task,
  isFirst: boolean,
): Pick<Trial, "run" | "readings"> {
  if (!run.results) return { run };
  try {
    const readings = goals.map((goal, index) =>
      underKey(["optimize", "goals", index], () => readGoal(goal, run.results![goal.monitor])),
    );
    return { run, readings };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RunError)) throw error;
    if (!isFirst) return { run: { ...run, error: error.message } };
    if (error instanceof InputError) throw error;
    throw new RunError(`At the start, ${run.label}, ${error.message} Start from other values.`);
  }
}

/** Rates all runs afresh, since a new one may change the goals' scales. */
function assess(trials: Trial[], task: Task): Knowledge & { best: Trial } {
  const sound = trials.filter(({ readings }) => readings);
  const goals = task.goals.map((spec, index) => {
    const readings = sound.map((trial) => trial.readings![index]);
    return underKey(["optimize", "goals", index], () => new Goal(spec, readings));
  });
  const partsOf = ({ readings }: Trial): number[][] =>
    goals.map((goal, i) => goal.responses(readings![i]));
  const lengths = partsOf(sound[0]).map(({ length }) => length);
  const merit = (responses: Vector): number => {
    let end = 0;
    return meritOf(
      goals,
      goals.map((goal, i) => goal.cost(responses.slice(end, (end += lengths[i])))),
    );
  };
  for (const { run, readings } of sound)
    run.goals = goals.map((goal, i) => goal.result(readings![i]));

  const meeting = sound.filter(({ run }) => run.goals!.every(({ met }) => met !== false));
  const rate = (trial: Trial): number => merit(partsOf(trial).flat());
  return {
    samples: trials.map((trial) => ({
      x: trial.x,
      responses: trial.readings && partsOf(trial).flat(),
    })),
    merit,
    isUnmet: meeting.length === 0,
    best: (meeting.length > 0 ? meeting : sound).reduce((a, b) => (rate(b) < rate(a) ? b : a)),
  };
}

function shortfalls({ x, run, readings }: Trial, task: Task, ranOut: boolean): string[] {
  const unmet = run.goals!.filter(({ met }) => met === false);
  const mayGain = unmet.length > 0 || task.goals.some(({ aim }) => aim);
  const atBounds = task.axes.filter((_, i) => mayGain && Math.min(x[i], 1 - x[i]) < task.tolerance);
  const rough = run.goals!.filter((_, i) => readings![i].isRough);
  return [
    ...unmet.map(({ goal, text }) => `The goal "${goal}" was not met. The best run has ${text}.`),
    ...(ranOut
      ? [
          `The search was cut off after ${counted(task.maxRuns, "run")}. Resume it with a larger "optimize.maxRuns".`,
        ]
      : []),
    ...atBounds.map(
      ({ name }) => `The best ${name} is at one of its bounds. Wider ones may do better.`,
    ),
    ...rough.map(
      ({ goal }) =>
        `"${goal}" is interpolated between two rows that differ much. Give the monitor a row there.`,
    ),
  ];
}
