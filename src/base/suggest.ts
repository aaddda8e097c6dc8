import { closest, distance } from "fastest-levenshtein";

const MOST_LISTED = 12;

/** The cure for an unknown name: the nearest known one, or else a list of them. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return choices(known);
  const folded = known.map((candidate) => candidate.toLowerCase());
  const typed = name.slice(0, 100).toLowerCase();
  const nearest = closest(typed, folded);
  if (distance(typed, nearest) <= Math.max(2, typed.length / 3)) {
    return `Did you mean "${known[folded.indexOf(nearest)]}"?`;
  }
  return choices(known);
}

/** A sentence that lists the first few of `known`. */
export function choices(known: readonly string[]): string {
  if (known.length === 0) return "There are none.";
  const more = known.length > MOST_LISTED ? ", …" : ".";
  return `Choose from ${known.slice(0, MOST_LISTED).join(", ")}${more}`;
}
