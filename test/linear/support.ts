import { Runtime } from "../../src/backend/runtime/runtime.ts";
import { pack, tabulate } from "../../src/element/matrix.ts";
import { nodePlatform } from "../../src/node/platform.ts";

export function createRuntime() {
  return Runtime.create(nodePlatform);
}

/** A⁻¹B for a B of two columns, by the Bunch-Kaufman kernels; undefined if A is singular. */
export function solveIndefinite({ memory, kernels, scratch }, a, b) {
  return memory.scoped((arena) => {
    const n = a.length;
    const factors = arena.doubles(pack(a));
    const pivots = arena.allocate(16 * n);
    const x = arena.doubles(b.flat());
    if (!kernels.bunchKaufmanFactor(factors, n, pivots, scratch)) return undefined;
    kernels.bunchKaufmanSolve(factors, n, pivots, x);
    return tabulate(n, 2, (row, column) => memory.f64[x / 8 + 2 * row + column]);
  });
}
