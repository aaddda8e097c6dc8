/** Real and imaginary parts. */
export type Complex = readonly [number, number];

// These index their arguments: until the engine has optimised a function, destructuring takes most of its time.

export function plus(a: Complex, b: Complex): Complex {
  return [a[0] + b[0], a[1] + b[1]];
}

export function minus(a: Complex, b: Complex): Complex {
  return [a[0] - b[0], a[1] - b[1]];
}

export function scaled(z: Complex, factor: number): Complex {
  return [factor * z[0], factor * z[1]];
}

export function times(a: Complex, b: Complex): Complex {
  return [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
}

export function over(a: Complex, b: Complex): Complex {
  const square = b[0] * b[0] + b[1] * b[1];
  return times(a, [b[0] / square, -b[1] / square]);
}

export function abs(z: Complex): number {
  return Math.hypot(z[0], z[1]);
}

export function exp(z: Complex): Complex {
  return [Math.exp(z[0]) * Math.cos(z[1]), Math.exp(z[0]) * Math.sin(z[1])];
}

/** The root whose real part is not negative. */
export function sqrt(z: Complex): Complex {
  if (z[1] === 0 && z[0] >= 0) return [Math.sqrt(z[0]), z[1]];
  return scaled(exp([0, Math.atan2(z[1], z[0]) / 2]), Math.sqrt(abs(z)));
}
