/** `maxwell-dg/kernels`: the parts of the solver, for programs with a solver of their own. */
export { benchmarkKernels } from "./benchmark.ts";
export type { BenchmarkOptions, KernelBenchmark, KernelTiming } from "./benchmark.ts";
