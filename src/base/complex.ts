/** Real and imaginary parts. */
export type Complex = readonly [number, number];

export function plus([a, b]: Complex, [c, d]: Complex): Complex {
  return [a + c, b + d];
}

export function minus([a, b]: Complex, [c, d]: Complex): Complex {
  return [a - c, b - d];
}

export function scaled([re, im]: Complex, factor: number): Complex {
  return [factor * re, factor * im];
}

export function times([a, b]: Complex, [c, d]: Complex): Complex {
  return [a * c - b * d, a * d + b * c];
}

export function over(z: Complex, [c, d]: Complex): Complex {
  const square = c * c + d * d;
  return times(z, [c / square, -d / square]);
}

export function abs([re, im]: Complex): number {
  return Math.hypot(re, im);
}

export function exp([re, im]: Complex): Complex {
  return [Math.exp(re) * Math.cos(im), Math.exp(re) * Math.sin(im)];
}

/** The root whose real part is not negative. */
export function sqrt(z: Complex): Complex {
  const [size, angle] = [Math.sqrt(abs(z)), Math.atan2(z[1], z[0]) / 2];
  return [size * Math.cos(angle), size * Math.sin(angle)];
}
