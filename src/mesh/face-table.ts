import type { Mesh } from "./mesh.ts";

export const ABSENT = -1;

/**
 * Finds faces by their vertices. Each vertex has a small hash table of the faces whose lowest
 * vertex it is, so that look-ups stay as local in memory as the mesh's own numbering.
 * The vertices of a face are the items `face ^ 1`, `face ^ 2` and `face ^ 3` of `elements`.
 */
export class FaceTable {
  private readonly elements: Uint32Array;
  private readonly starts: Uint32Array;
  private readonly slots: Int32Array;

  constructor({ vertices, elements }: Mesh) {
    const starts = new Uint32Array(vertices.length / 3 + 1);
    for (let face = 0; face < elements.length; face++)
      starts[Math.min(elements[face ^ 1], elements[face ^ 2], elements[face ^ 3]) + 1]++;
    // Spare slots keep probing short, and end the search for an absent face.
    for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1] + (starts[i] >> 2) + 1;
    this.elements = elements;
    this.starts = starts;
    this.slots = new Int32Array(starts[starts.length - 1]).fill(ABSENT);
  }

  /** Returns the first face that was added with the same vertices, or `ABSENT`. */
  add(face: number): number {
    const { elements, slots } = this;
    const slot = this.slot(elements[face ^ 1], elements[face ^ 2], elements[face ^ 3]);
    const earlier = slots[slot];
    if (earlier === ABSENT) slots[slot] = face;
    return earlier;
  }

  find(a: number, b: number, c: number): number {
    return a === b || b === c || c === a ? ABSENT : this.slots[this.slot(a, b, c)];
  }

  private slot(a: number, b: number, c: number): number {
    const { elements, slots, starts } = this;
    const lowest = Math.min(a, b, c);
    const highest = Math.max(a, b, c);
    const sum = a + b + c;
    const start = starts[lowest];
    const end = starts[lowest + 1];
    const hash = Math.imul(Math.imul(highest, 0x9e3779b1) ^ sum, 0x85ebca6b) >>> 2;
    for (let slot = start + (hash % (end - start)); ; slot = slot + 1 < end ? slot + 1 : start) {
      const face = slots[slot];
      if (face === ABSENT) return slot;
      const p = elements[face ^ 1];
      const q = elements[face ^ 2];
      const r = elements[face ^ 3];
      if (p + q + r === sum && Math.max(p, q, r) === highest) return slot;
    }
  }
}
