/** Runs mie.yaml, and prints its cross-sections beside Mie's series. */
import { mie, type Scattering } from "./closed-forms/mie.ts";
import { percent, printTable, readExample } from "./example.ts";
import { relativeL2, simulate } from "./validation/study.ts";

const sphere = (frequency: number): Scattering => mie(0.5, [2.25, 0], frequency);

const { table } = await simulate(readExample("mie"));

const { f, scattering } = table("cross-section");
printTable(
  "Scattering cross-section, m²",
  ["MHz", "computed", "Mie", "gap"],
  f
    .map((frequency, i) => {
      const [got, wanted] = [scattering[i], sphere(frequency).scattering];
      return [`${frequency / 1e6}`, got.toFixed(4), wanted.toFixed(4), percent(got / wanted - 1)];
    })
    .filter((_, i) => i % 5 === 0),
);

const far = table("far-field");
const series = sphere(far.f[0]);
const exact = far.theta.map((theta, i) => series.rcs(theta, far.phi[i]));
printTable(
  `Radar cross-section at ${far.f[0] / 1e6} MHz, m²`,
  ["φ", "θ", "computed", "Mie"],
  far.theta
    .map((theta, i) => [`${far.phi[i]}°`, `${theta}°`, far.rcs[i].toFixed(4), exact[i].toFixed(4)])
    .filter((_, i) => far.theta[i] % 30 === 0),
);
console.log(`Relative L² gap over all angles: ${percent(relativeL2(far.rcs, exact))}`);
