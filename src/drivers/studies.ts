/** What a page loads for a sweep or an optimisation, and only then. */
export { optimizeWith } from "./optimize.ts";
export { solverInMemory } from "./study.ts";
export { sweepWith } from "./sweep.ts";
