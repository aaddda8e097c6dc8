/** What `maxwell-dg` exports alike in browsers and in Node. */
export { InputError, RunError } from "./base/errors.ts";
export type { Vec3 } from "./base/vector.ts";
export type { Optimization, OptimizationRun, OptimizeOptions } from "./drivers/optimize.ts";
export type { GoalResult } from "./drivers/optimize/goals.ts";
export type { StudyProgress, StudyRun } from "./drivers/study.ts";
export type { Sweep, SweepOptions } from "./drivers/sweep.ts";
export { parseMesh } from "./mesh/formats/read.ts";
export type { Bounds, Mesh, Region, Surface } from "./mesh/mesh.ts";
export { renderFigure as renderPlot } from "./report/figure.ts";
export type { Result, ResultTable } from "./run/result.ts";
export type { Geometry } from "./solver/geometry.ts";
export type { ImagePlot, LinePlot, Plot } from "./solver/plot.ts";
export {
  type Probe,
  type Progress,
  type RunOptions,
  type Sample,
  Simulation,
} from "./run/simulation.ts";
export type { Errors, SampleOptions } from "./solver/solution.ts";
export type { Summary } from "./solver/summary.ts";
export { replacePaths } from "./case/files.ts";
export { parseCase } from "./case/parse.ts";
export type { CaseOptions } from "./case/schema.ts";
export { starterCase } from "./case/starter.ts";
