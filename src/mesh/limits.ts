import { InputError, type Place } from "../base/errors.ts";

/** The most that a mesh or its file may hold. */
export const LIMITS = {
  bytes: 2 ** 30,
  nodes: 16_000_000,
  elements: 20_000_000,
  groups: 100_000,
  "groups of one entity": 64,
};

export type Limit = keyof typeof LIMITS;

/** Why `count` is too many, if it is. */
export function excess(count: number, limit: Limit): string | undefined {
  if (count <= LIMITS[limit]) return undefined;
  const [found, most] = [count, LIMITS[limit]].map((n) => n.toLocaleString("en"));
  return `${found} ${limit} are more than the limit of ${most}.`;
}

export function checkLimit(count: number, limit: Limit, place: Place): void {
  const reason = excess(count, limit);
  if (reason) throw new InputError(reason, place);
}
