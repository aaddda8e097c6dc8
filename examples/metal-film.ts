/** Runs metal-film.yaml, and prints its spectrum beside Airy's formula. */
import { C0 } from "../src/physics/constants.ts";
import { type Material, permittivity } from "../src/physics/material.ts";
import { slab } from "./closed-forms/slab.ts";
import { printTable, readExample } from "./example.ts";
import { largestGap, simulate } from "./validation/study.ts";

const metal: Material = {
  epsilon: 3.7,
  mu: 1,
  poles: [{ type: "drude", plasmaFrequency: 2200e12, damping: 10e12 }],
};

const { table } = await simulate(readExample("metal-film"));

const { f, reflectance, transmittance } = table("transmission");
const exact = f.map((frequency) => slab(30e-9, permittivity(metal, frequency), frequency));
const [R, T] = [exact.map((one) => one.reflectance), exact.map((one) => one.transmittance)];
printTable(
  "Reflectance and transmittance",
  ["nm", "R computed", "R exact", "T computed", "T exact"],
  f
    .map((frequency, i) => [
      ((1e9 * C0) / frequency).toFixed(0),
      ...[reflectance, R, transmittance, T].map((column) => column[i].toFixed(5)),
    ])
    .filter((_, i) => i % 10 === 0),
);
const gap = Math.max(largestGap(reflectance, R), largestGap(transmittance, T));
console.log(`Largest gap over the band: ${gap.toExponential(1)}`);
