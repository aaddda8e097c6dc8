/** Union-find, on any numbers. Each starts in a set of its own, and a set is known by its least member. */
export class DisjointSets {
  readonly #parents = new Map<number, number>();

  find(item: number): number {
    const parents = this.#parents;
    for (let parent; (parent = parents.get(item)) !== undefined;) {
      // Halving the path keeps later searches short.
      const next = parents.get(parent) ?? parent;
      parents.set(item, next);
      item = next;
    }
    return item;
  }

  join(a: number, b: number): void {
    const [p, q] = [this.find(a), this.find(b)];
    if (p !== q) this.#parents.set(Math.max(p, q), Math.min(p, q));
  }

  /** The items in groups, by the set that `memberOf` each is in, and in the order of their first items. */
  group<T>(items: Iterable<T>, memberOf: (item: T) => number): T[][] {
    const groups = new Map<number, T[]>();
    for (const item of items) {
      const set = this.find(memberOf(item));
      if (!groups.get(set)?.push(item)) groups.set(set, [item]);
    }
    return [...groups.values()];
  }
}
