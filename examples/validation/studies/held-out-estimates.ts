/** The errors that `converge` and `adapt` state, on cases that set none of their constants. */
import { HELD_OUT } from "../held-out.ts";
import { honesty, METHODS } from "../honesty.ts";
import type { Study } from "../study.ts";

export const study: Study = ({ coarse }) => {
  if (!coarse) return honesty(HELD_OUT);
  const few = HELD_OUT.filter(({ name }) => ["faceted disc", "Fabry-Pérot filter"].includes(name));
  return honesty(few, { "orders 1 to 3": METHODS["orders 1 to 3"] });
};
