/**
 * Decodes LZMA, which packs the kernels into three quarters of what deflate needs. The decoder of
 * `lzma1` cannot be had without its encoder, and the two weigh as much as they would save.
 */

/** A .lzma file starts with its parameters (1 byte), its window's size (4) and its length (8). */
const [LENGTH_AT, HEADER_BYTES] = [5, 13];

/** The coder's state tells what the last few symbols were. Below this, the last was a literal. */
const LITERAL_STATES = 7;
const STATES = 12;

/** The probabilities that bits are 0, in units of 2⁻¹¹. */
function models(count: number): Uint16Array {
  return new Uint16Array(count).fill(1024);
}

class RangeDecoder {
  /** Unsigned, and too large for the engine's small integers, so they live in an array. */
  readonly #interval: Uint32Array;
  #next = 5;

  constructor(private readonly bytes: Uint8Array) {
    const code = new DataView(bytes.buffer, bytes.byteOffset).getUint32(1);
    this.#interval = Uint32Array.of(0xffffffff, code);
  }

  /** One bit, whose model then adapts to it. */
  bit(model: Uint16Array, at: number): number {
    const zero = model[at];
    const bit = this.#split((this.#interval[0] >>> 11) * zero, this.#interval[0]);
    model[at] += bit ? -(zero >> 5) : (2048 - zero) >> 5;
    return bit;
  }

  /** A number whose bits have no model. */
  direct(bits: number): number {
    let value = 0;
    while (bits-- > 0) {
      const half = this.#interval[0] >>> 1;
      value = 2 * value + this.#split(half, 2 * half);
    }
    return value;
  }

  /** A number, highest bit first. Each bit's model depends on those before it. */
  tree(model: Uint16Array, start: number, bits: number): number {
    let node = 1;
    while (node < 1 << bits) node = 2 * node + this.bit(model, start + node);
    return node - (1 << bits);
  }

  /** The same, lowest bit first. */
  reversedTree(model: Uint16Array, start: number, bits: number): number {
    const value = this.tree(model, start, bits);
    let reversed = 0;
    for (let i = 0; i < bits; i++) reversed = 2 * reversed + ((value >> i) & 1);
    return reversed;
  }

  /** Narrows the range to [0, bound) or [bound, end), whichever holds the code. */
  #split(bound: number, end: number): number {
    const interval = this.#interval;
    const bit = interval[1] < bound ? 0 : 1;
    interval[0] = bit ? end - bound : bound;
    if (bit) interval[1] -= bound;
    if (interval[0] < 1 << 24) {
      interval[0] <<= 8;
      interval[1] = (interval[1] << 8) | this.bytes[this.#next++];
    }
    return bit;
  }
}

/** Reads lengths of matches, in three classes: 2 to 9, 10 to 17, and 18 to 273. */
function lengthReader(input: RangeDecoder): (phase: number) => number {
  const [choice, short, middle, long] = [2, 32, 32, 256].map(models);
  return (phase) => {
    if (!input.bit(choice, 0)) return 2 + input.tree(short, 8 * phase, 3);
    if (!input.bit(choice, 1)) return 10 + input.tree(middle, 8 * phase, 3);
    return 18 + input.tree(long, 0, 8);
  };
}

/** Reads distances of matches, less one: a slot with the two highest bits, and then the rest. */
function distanceReader(input: RangeDecoder): (length: number) => number {
  const [slots, near, lowest] = [256, 128, 16].map(models);
  return (length) => {
    const slot = input.tree(slots, 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const base = (2 + (slot & 1)) << bits;
    if (slot < 14) return base + input.reversedTree(near, base - slot, bits);
    return base + 16 * input.direct(bits - 4) + input.reversedTree(lowest, 0, 4);
  };
}

/** A byte whose bits are modelled on those of `expected`, up to the first that differs. */
function readLiteral(
  input: RangeDecoder,
  model: Uint16Array,
  previous: number,
  expected: number,
): number {
  const start = 0x300 * (previous >> 5);
  let node = 1;
  for (let shift = 7, agrees = expected >= 0; shift >= 0; shift--) {
    const guess = (expected >> shift) & 1;
    const bit = input.bit(model, start + (agrees ? 0x100 << guess : 0) + node);
    agrees &&= bit === guess;
    node = 2 * node + bit;
  }
  return node - 0x100;
}

/** Takes a .lzma file that states its length and has the usual lc = 3, lp = 0 and pb = 2. It checks nothing. */
export function decodeLzma(file: Uint8Array): Uint8Array<ArrayBuffer> {
  const size = new DataView(file.buffer, file.byteOffset).getUint32(LENGTH_AT, true);
  const output = new Uint8Array(size);
  const input = new RangeDecoder(file.subarray(HEADER_BYTES));
  const [isMatch, isRepeat, isOlder, isLong] = [4, 1, 3, 4].map((n) => models(n * STATES));
  const literals = models(8 * 0x300);
  const [newLength, repeatLength] = [lengthReader(input), lengthReader(input)];
  const newDistance = distanceReader(input);
  const distances = [1, 1, 1, 1];

  for (let at = 0, state = 0; at < size;) {
    const phase = at & 3;
    const followsLiteral = state < LITERAL_STATES;
    if (!input.bit(isMatch, 4 * state + phase)) {
      const expected = followsLiteral ? -1 : output[at - distances[0]];
      output[at] = readLiteral(input, literals, at && output[at - 1], expected);
      at++;
      state = Math.max(0, state - (state < 10 ? 3 : 6));
      continue;
    }
    let length: number;
    if (input.bit(isRepeat, state)) {
      let age = 0;
      while (age < 3 && input.bit(isOlder, 3 * state + age)) age++;
      length = age > 0 || input.bit(isLong, 4 * state + phase) ? repeatLength(phase) : 1;
      distances.unshift(distances.splice(age, 1)[0]);
      state = !followsLiteral ? 11 : length > 1 ? 8 : 9;
    } else {
      length = newLength(phase);
      distances.pop();
      distances.unshift(newDistance(length) + 1);
      state = followsLiteral ? 7 : 10;
    }
    for (const end = at + length; at < end; at++) output[at] = output[at - distances[0]];
  }
  return output;
}
