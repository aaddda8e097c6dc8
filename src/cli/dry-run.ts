import type { Plan } from "../case/plan.ts";
import { volumeSize } from "../element/multi-index.ts";
import { elementCount } from "../mesh/mesh.ts";
import { memoryOf } from "../solver/memory.ts";
import type { Simulation } from "../solver/simulation.ts";
import { withSlowedConductors } from "../solver/time-step.ts";
import { counted, printJson, table, withUnit } from "./print.ts";
import { formatSize } from "./summary.ts";

/** What a run would take. */
export function printForecast(
  { problem, band }: Plan,
  simulation: Simulation,
  json?: boolean,
): void {
  const { order, endTime: time } = problem;
  const { timeStep, warnings } = simulation;
  const { steps } = simulation.progress;
  const elements = elementCount(problem.mesh);
  const size = { elements, order, unknowns: 6 * volumeSize(order) * elements };
  const memoryBytes = memoryOf(withSlowedConductors(problem));
  if (json) return printJson({ ...size, steps, timeStep, time, memoryBytes, ...band, warnings });

  const resolution = band
    ? `${band.elementsPerWavelength.toPrecision(3)} elements per wavelength at ${withUnit(band.frequency, "Hz")}`
    : "elements per wavelength are unknown, as no source sets a frequency";
  console.log(
    table([
      ["Mesh", formatSize(size)],
      ["Time", `${counted(steps, "step")} of ${withUnit(timeStep, "s")} to ${withUnit(time, "s")}`],
      ["Memory", withUnit(memoryBytes, "B")],
      ["Resolution", resolution],
    ]),
  );
}
