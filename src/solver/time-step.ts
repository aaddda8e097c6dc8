import type { Operator } from "../backend/operator/operator.ts";
import { spectralStep } from "../backend/operator/spectrum.ts";
import { volumeToArea } from "../mesh/geometry.ts";
import { C0 } from "../physics/constants.ts";
import { refractiveIndex } from "../physics/material.ts";
import type { Problem } from "../physics/problem.ts";

/**
 * α in the paper's rule, for orders 0 to 6. It gives those of 1 to 4, which are about 1/4.4 of the
 * limit of stability on the cube meshes. The others are chosen to be the same share of it.
 */
const COURANT = [1.2, 0.7, 0.46, 0.3, 0.21, 0.16, 0.125];

/** The limit of stability is seldom below the first multiple of the paper's step, and near the second. */
const SURELY_STABLE = 1.5;
const FIRST_GUESS = 3.7;

export interface TimeStep {
  /** Seconds. */
  size: number;
  /** How many reach the end. */
  steps: number;
  /** What `auto` would take, if the case asks for more than that. */
  exceeded?: number;
}

/** α V / (c A) for each element, in seconds. */
function paperSteps({ mesh, metresPerUnit, order, materials, materialOf }: Problem): Float64Array {
  const factors = materials.map(
    (material) => (COURANT[order] * metresPerUnit * refractiveIndex(material)) / C0,
  );
  return new Float64Array(materialOf.length).map(
    (_, element) => factors[materialOf[element]] * volumeToArea(mesh, element),
  );
}

/** The paper's rule, in seconds. */
export function paperTimeStep(problem: Problem): number {
  return paperSteps(problem).reduce((a, b) => Math.min(a, b));
}

/** The step that the problem asks for, shortened to land on its end. It overwrites both states. */
export async function chooseTimeStep(problem: Problem, operator: Operator): Promise<TimeStep> {
  const { timeStep: asked, endTime } = problem;
  const secondsPerUnit = operator.space.length / C0;
  const stable = async (): Promise<number> => {
    const guesses = paperSteps(problem).map((step) => (FIRST_GUESS * step) / secondsPerUnit);
    return secondsPerUnit * (await spectralStep(operator, guesses));
  };
  const longest =
    asked === "auto" ? await stable() : asked === "cfl" ? paperTimeStep(problem) : asked;
  // A step that divides the end, up to round-off, is kept.
  const steps = Math.ceil((endTime / longest) * (1 - 1e-12));
  const size = steps > 0 ? endTime / steps : longest;
  if (typeof asked !== "number" || size <= SURELY_STABLE * paperTimeStep(problem))
    return { size, steps };
  const limit = await stable();
  return { size, steps, exceeded: size > limit ? limit : undefined };
}
