/** A standing wave in a conducting cube, marched by an integrator that the library does not have. */
import { C0, createOperator, type MaxwellOperator } from "../../src/kernels/index.ts";

/** The classical Runge-Kutta scheme of order 4, in the operator's first four vectors. */
function rungeKutta(operator: MaxwellOperator, time: number, step: number): void {
  const [u, trial, rate, sum] = operator.vectors;
  trial.set(u);
  sum.set(u);
  const nodes = [0, 1 / 2, 1 / 2, 1, 0];
  [1 / 6, 1 / 3, 1 / 3, 1 / 6].forEach((weight, stage) => {
    operator.apply(trial, rate, time + nodes[stage] * step);
    for (let i = 0; i < operator.size; i++) {
      sum[i] += weight * step * rate[i];
      trial[i] = u[i] + nodes[stage + 1] * step * rate[i];
    }
  });
  u.set(sum);
}

const operator = await createOperator({ mesh: { box: { cells: 4 } }, order: 3 }, { vectors: 4 });
const [u, , rate] = operator.vectors;
operator.load(u, { E: [0, 0, "sin(pi*x) * sin(pi*y)"] });
const initialEnergy = operator.energy(u);

const exactFrequency = C0 / Math.SQRT2;
const halfPeriod = 0.5 / exactFrequency;
const steps = Math.ceil(halfPeriod / operator.stableStep);
for (let n = 0; n < steps; n++) rungeKutta(operator, (n * halfPeriod) / steps, halfPeriod / steps);

// For a single mode, |A u| = ω |u| in the energy norm.
operator.apply(u, rate);
const frequency = Math.sqrt(operator.energy(rate) / operator.energy(u)) / (2 * Math.PI);

export const findings = {
  steps,
  "Ez at the centre (exactly −1)": operator.sample(u, [0.5, 0.5, 0.5])[2],
  "share of the energy left": operator.energy(u) / initialEnergy,
  "frequency over the exact one": frequency / exactFrequency,
};
console.table(findings);
