/** `maxwell-dg` in Node, where a case may name files. */
import { launch } from "../case/launch.ts";
import { planCase } from "../case/plan.ts";
import type { CaseOptions } from "../case/schema.ts";
import type { Simulation } from "../solver/simulation.ts";
import { nodeFiles } from "./case-file.ts";
import { nodePlatform } from "./platform.ts";

export * from "../case/api.ts";
export { optimize, sweep } from "./studies.ts";

/** Checks a case, meshes it and sets its fields to t = 0. Dispose of the simulation after use. */
export async function createSimulation(options: CaseOptions): Promise<Simulation> {
  return launch(await planCase(options, nodeFiles), nodePlatform);
}
