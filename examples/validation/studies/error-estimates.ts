/** The errors that `converge` and `adapt` state, on the cases that set their constants. */
import { honesty, METHODS } from "../honesty.ts";
import { SINGULAR, SMOOTH } from "../known-answers.ts";
import type { Study } from "../study.ts";

export const study: Study = ({ coarse }) => {
  const cases = [...SMOOTH, ...SINGULAR];
  if (!coarse) return honesty(cases);
  const few = cases.filter(({ name }) => ["glass slab", "slit"].includes(name));
  return honesty(few, { "orders 1 to 3": METHODS["orders 1 to 3"] });
};
