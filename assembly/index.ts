// The solver's kernels. Those that threads share take (job, first, last, scratch).
export { energy } from "./operator/energy";
export { stage } from "./operator/stage";
export { evaluateFormula } from "./formula/evaluate";
export { fit } from "./sources/fit";
export { force } from "./sources/forcing";
export { addIncident, copyTraces } from "./sources/ghosts";

/** Where static data ends and TypeScript may allocate. */
export function heapBase(): usize {
  return __heap_base;
}
