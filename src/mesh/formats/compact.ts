/**
 * Keeps the first of the tetrahedra with the same corners, as MSH 2 lists one for each of its
 * groups. `merged` maps listed tetrahedra to elements, and `firsts` maps back.
 */
export function mergeRepeats(
  listed: Uint32Array,
): Record<"elements" | "firsts" | "merged", Uint32Array> {
  const count = listed.length / 4;
  const elements = new Uint32Array(listed.length);
  const [firsts, merged] = [new Uint32Array(count), new Uint32Array(count)];
  const slots = new Int32Array(2 * count).fill(-1);
  const same = (a: number, b: number): boolean => {
    for (let i = 4 * a; i < 4 * a + 4; i++) {
      let j = 4 * b;
      while (j < 4 * b + 4 && listed[j] !== listed[i]) j++;
      if (j === 4 * b + 4) return false;
    }
    return true;
  };
  let kept = 0;
  for (let index = 0; index < count; index++) {
    let hash = 0;
    for (let i = 4 * index; i < 4 * index + 4; i++) {
      const mixed = Math.imul(listed[i] + 1, 0x9e3779b1);
      hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
    }
    let slot = (hash >>> 2) % slots.length;
    while (slots[slot] >= 0 && !(same(slots[slot], index) && same(index, slots[slot]))) {
      slot = (slot + 1) % slots.length;
    }
    if (slots[slot] >= 0) merged[index] = merged[slots[slot]];
    else {
      for (let i = 0; i < 4; i++) elements[4 * kept + i] = listed[4 * index + i];
      slots[slot] = firsts[kept] = index;
      merged[index] = kept++;
    }
  }
  return { elements: elements.slice(0, 4 * kept), firsts: firsts.subarray(0, kept), merged };
}

/** The coordinates of the nodes that occur in `users`, which are renumbered to match. */
export function keepUsedNodes(coordinates: Float64Array, users: Uint32Array[]): Float64Array {
  const used = new Uint8Array(coordinates.length / 3);
  for (const nodes of users) for (let i = 0; i < nodes.length; i++) used[nodes[i]] = 1;
  const renumbered = new Uint32Array(used.length);
  for (let node = 1; node < used.length; node++) {
    renumbered[node] = renumbered[node - 1] + used[node - 1];
  }
  for (const nodes of users) for (let i = 0; i < nodes.length; i++) nodes[i] = renumbered[nodes[i]];
  return coordinates.filter((_, i) => used[Math.floor(i / 3)]);
}
