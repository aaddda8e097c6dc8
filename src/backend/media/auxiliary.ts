import type { Space } from "../space.ts";

/** Unknowns that some elements have beside their fields, in the tail of every state. */
export class Auxiliary {
  /** Of the items: those of the elements that the space holds, ascending. */
  readonly slots: Uint32Array;
  /** Where a state has the first item. */
  readonly start: number;
  /** For each item, the place of its element in `elements`. */
  readonly indices: Uint32Array;
  private readonly itemBytes: number;

  /** Each of the ascending `elements` gets some blocks, each as large as its fields. */
  constructor(
    private readonly space: Space,
    private readonly elements: Uint32Array,
    blocks: number,
  ) {
    this.slots = space.slotsOf(elements);
    this.itemBytes = blocks * space.elementBytes;
    this.start = space.reserve(this.slots.length * this.itemBytes);
    const indexOf = new Map(Array.from(elements, (element, index) => [element, index]));
    this.indices = this.slots.map((slot) => indexOf.get(space.elementAt[slot])!);
  }

  /** Where a state has an item. */
  placeOf(item: number): number {
    return this.start + item * this.itemBytes;
  }

  /** In the order of the elements, with zeros for any that the space does not hold. */
  save(state: number): Float64Array {
    const { memory } = this.space.runtime;
    const size = this.itemBytes / 8;
    const values = new Float64Array(this.elements.length * size);
    this.indices.forEach((index, item) => {
      values.set(memory.doubles(state + this.placeOf(item), size), index * size);
    });
    return values;
  }

  restore(state: number, values: Float64Array): void {
    const { f64 } = this.space.runtime.memory;
    const size = this.itemBytes / 8;
    this.indices.forEach((index, item) => {
      f64.set(values.subarray(index * size, (index + 1) * size), (state + this.placeOf(item)) / 8);
    });
  }
}
