/** A list that grows with what is read, never with what a header claims, outside the JS heap. */
export class NumberList {
  length = 0;
  private store = new Float64Array(8);

  push(value: number): void {
    if (this.length === this.store.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[this.length++] = value;
  }

  get values(): Float64Array {
    return this.store.subarray(0, this.length);
  }
}
