import { InputError, type Place } from "../base/errors.ts";

/** The most that a mesh or its file may hold. */
export const LIMITS = {
  bytes: 2 ** 30,
  "bytes of XML": 500_000_000,
  "XML tags": 1_000_000,
  nodes: 16_000_000,
  elements: 16_000_000,
  groups: 100_000,
  "groups of one entity": 64,
  periods: 64,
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
