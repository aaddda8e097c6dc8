/** The arithmetic that the closed forms need beyond the solver's own. */
import { abs, type Complex } from "../../src/monitors/spectra/complex.ts";

export * from "../../src/monitors/spectra/complex.ts";

export function plus([a, b]: Complex, [c, d]: Complex): Complex {
  return [a + c, b + d];
}

export function minus([a, b]: Complex, [c, d]: Complex): Complex {
  return [a - c, b - d];
}

export function scaled([re, im]: Complex, factor: number): Complex {
  return [factor * re, factor * im];
}

export function sqrt(z: Complex): Complex {
  const [size, angle] = [Math.sqrt(abs(z)), Math.atan2(z[1], z[0]) / 2];
  return [size * Math.cos(angle), size * Math.sin(angle)];
}
