/** The kernels on plain arrays. */
import { loadArrayKernels, Z0 } from "../../src/kernels/index.ts";

const kernels = await loadArrayKernels();

// The slope of a parabola at the nodes 0, ½ and 1, in two elements that hold x² and 1 − x.
const slopes = kernels.matvec({
  rows: 3,
  columns: 3,
  matrices: [-3, 4, -1, -1, 0, 1, 1, -4, 3],
  vectors: [0, 0.25, 1, 1, 0.5, 0],
});

// A wave of 1 V/m runs along z into glass that holds no field yet. A fifth of it is reflected.
const { deltaE } = kernels.upwindFlux({
  normals: [0, 0, 1],
  jumpE: [-1, 0, 0],
  jumpH: [0, -1 / Z0, 0],
  impedances: [Z0, Z0 / 1.5],
});

// The point of the plane x + y = 1 that is nearest to (2, 0): a saddle point, so it needs pivots.
const saddle = kernels.factor([1, 0, 1, 0, 1, 1, 1, 1, 0], { pivoted: true });
const [x, y] = saddle.solve([2, 0, 1]);

export const findings = { slopes: [...slopes], reflected: deltaE[0], nearest: [x, y] };
console.log(findings);
