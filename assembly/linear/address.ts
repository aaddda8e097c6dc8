/** The address of the pair with this index. */
@inline
export function pairAt(pairs: usize, index: i32): usize {
  return pairs + ((<usize>index) << 4);
}

/** The address of the double with this index. */
@inline
export function doubleAt(doubles: usize, index: i32): usize {
  return doubles + ((<usize>index) << 3);
}

/** The double at an address, in both lanes. */
@inline
export function splat(address: usize): v128 {
  return v128.load64_splat(address);
}
