/** Chooses the scheme, the levels and the step. */
import type { Turns } from "../../base/turns.ts";
import { SCHEMES, type SchemeName } from "../../backend/integrators/schemes.ts";
import { levelCount } from "../../backend/levels.ts";
import { fromEach, type Ranks } from "../../backend/ranks/ranks.ts";
import { MEMORY_LIMIT } from "../../backend/runtime/memory.ts";
import type { Runtime } from "../../backend/runtime/runtime.ts";
import type { Problem } from "../../physics/problem.ts";
import { memoryOf } from "../memory.ts";
import { least, paperTimeStep, withSlowedConductors } from "../time-step.ts";
import { accurateSteps } from "./accuracy.ts";
import { assignLevels } from "./assign-levels.ts";
import { type LocalSteps, localSteps, waveRates } from "./local-steps.ts";
import { stepCount, type SteppingPlan } from "./plan.ts";
import { stableStep } from "./search.ts";
import { START_EVALUATIONS, stepWork, sumOf, workOf } from "./work.ts";

/** The limit of stability is seldom below this multiple of the paper's step. */
const SURELY_STABLE = 1.5;

/** The search lengthens a guessed step by about the first factor, and one that a sliver sets by up to the second. */
const CORRECTION = { usual: 1.2, most: 1.6 };

/** A further search must promise to save this share of the work, since it is a tenth of the set-up. */
const WORTH_A_SEARCH = 0.03;

/** lsrk354 saves at most 7% for four times lsrk234's error, so it is chosen only where a step this many times as long would be accurate. */
const RESERVE = 1.5;

/** The multirate scheme cannot pay where all elements' steps are within this factor. */
const EVEN = 2;

/** It is chosen only if it leaves this share of the memory to monitors and to uneven parts. */
const FREE_MEMORY = 0.25;

/** A way to advance, before its step has been searched for. */
interface Candidate {
  scheme: SchemeName;
  local: LocalSteps;
  levels?: Uint8Array;
  /** The step over that of level 0, as the search counts it. */
  ratio: number;
  /** In seconds: about the stable step, and the longest accurate one. */
  guess: number;
  longest: number;
  /** The work of the run with a step. */
  cost(size: number): number;
}

/** The plan that the problem asks for, with its step shortened to land on the end. It clears the runtime. */
export async function choosePlan(
  problem: Problem,
  runtime: Runtime,
  ranks: Ranks,
  turns?: Turns,
): Promise<SteppingPlan> {
  const { timeStep: asked, scheme = "auto", endTime } = problem;
  const landed = (longest: number): number => endTime / stepCount(endTime, longest) || longest;
  const domain = withSlowedConductors(problem);
  const search = async ({ scheme, local, levels, ratio }: Candidate): Promise<number> => {
    const step = await stableStep(domain, runtime, SCHEMES[scheme].region, local, levels, turns);
    // Ranks on unlike processors round differently.
    return ratio * least(fromEach(ranks, step));
  };

  if (asked !== "auto") {
    const plan: SteppingPlan = {
      scheme: scheme === "auto" ? "lsrk54" : scheme,
      size: landed(asked === "cfl" ? paperTimeStep(problem) : asked),
    };
    if (asked === "cfl" || plan.size <= SURELY_STABLE * paperTimeStep(problem)) return plan;
    const limit = await search(candidates(domain, [plan.scheme])[0]);
    return plan.size > limit ? { ...plan, exceeded: limit } : plan;
  }

  const names = scheme === "auto" ? affordableSchemes(domain, ranks) : [scheme];
  const likely = ({ cost, guess, longest }: Candidate, correction = 1): number =>
    cost(Math.min(correction * guess, longest));
  let best: { plan: SteppingPlan; cost: number } | undefined;
  // The long schemes' regions have one shape, so one search serves all. Only lsrk354's is flatter.
  let correction: number | undefined;
  for (const next of candidates(domain, names).sort((a, b) => likely(a) - likely(b))) {
    const isLong = !next.levels && next.scheme !== "lsrk54";
    const known = isLong && next.scheme !== "lsrk354" && correction;
    const hope = next.levels ? CORRECTION.usual : (correction ?? CORRECTION.most);
    if (best && likely(next, hope) >= (known ? 1 : 1 - WORTH_A_SEARCH) * best.cost) continue;
    const stable = known ? known * next.guess : await search(next);
    if (isLong) correction = stable / next.guess;
    // The paper's method knows no limit but stability.
    const size = landed(scheme === "lsrk54" ? stable : Math.min(stable, next.longest));
    const plan = { scheme: next.scheme, size, ...(next.levels && { levels: next.levels }) };
    if (!best || next.cost(size) < best.cost) best = { plan, cost: next.cost(size) };
  }
  return best!.plan;
}

function affordableSchemes(domain: Problem, ranks: Ranks): SchemeName[] {
  const fits = memoryOf(domain, true) / ranks.count <= (1 - FREE_MEMORY) * MEMORY_LIMIT;
  return (Object.keys(SCHEMES) as SchemeName[]).filter((name) => fits || name !== "multirate");
}

function candidates(domain: Problem, names: SchemeName[]): Candidate[] {
  const waves = waveRates(domain);
  const paper = SCHEMES.lsrk54;
  const paperStep = least(localSteps(domain, waves, paper.region).guesses);
  // A good conductor carries no wave, however slow its elements have been made.
  const isSlowed = (element: number): boolean =>
    domain.materials[domain.materialOf[element]].initialShare !== undefined;
  const coarsest = least(waves.filter((_, element) => !isSlowed(element)));
  const accurateStep = accurateSteps(
    domain,
    Number.isFinite(coarsest) ? coarsest : least(waves),
    paper,
    paperStep,
  );
  const evaluation = sumOf(workOf(domain));
  const steps = (size: number): number => Math.max(1, stepCount(domain.endTime, size));

  return names.flatMap((scheme): Candidate | [] => {
    const local = localSteps(domain, waves, SCHEMES[scheme].region);
    const reserve = scheme === "lsrk354" && names.length > 1 ? RESERVE : 1;
    const longest = accurateStep(SCHEMES[scheme]) / reserve;
    if (scheme !== "multirate") {
      const cost = (size: number): number => steps(size) * SCHEMES[scheme].stages * evaluation;
      return { scheme, local, ratio: 1, guess: least(local.guesses), longest, cost };
    }
    const shortest = least(local.guesses);
    if (names.length > 1 && local.guesses.every((step) => step < EVEN * shortest)) return [];
    const room = Math.min(longest, domain.endTime) / CORRECTION.usual;
    const levels = assignLevels(domain, local.guesses, workOf(domain, true), room);
    const ratio = 2 ** (levelCount(levels) - 1);
    const guess = ratio * least(local.guesses.map((step, e) => step / (1 << levels[e])));
    const work = sumOf(stepWork(domain, scheme, levels));
    const cost = (size: number): number => steps(size) * work + START_EVALUATIONS * evaluation;
    return { scheme, local, levels, ratio, guess, longest, cost };
  });
}
