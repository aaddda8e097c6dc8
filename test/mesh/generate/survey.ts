// Prints the table of docs/mesher.md: npx tsx test/mesh/generate/survey.ts [PLACEMENTS]
import { soundMesh, stepRatio, volumeOf } from "./inspect.ts";
import { placement, PLACEMENTS } from "./placements.ts";

const count = Number(process.argv[2] ?? 100);
console.log("| Shape | Least ratio | Median ratio | Largest volume error |\n|---|---|---|---|");
for (const kind of PLACEMENTS) {
  const [ratios, errors] = [new Float64Array(count), new Float64Array(count)];
  for (let seed = 0; seed < count; seed++) {
    const { options, volume } = placement(kind, seed);
    const mesh = soundMesh(options);
    ratios[seed] = stepRatio(mesh);
    errors[seed] = Math.abs(volumeOf(mesh, "it") / volume - 1);
  }
  ratios.sort();
  const figures = [ratios[0], ratios[count >> 1], 100 * Math.max(...errors)];
  console.log(`| ${kind} | ${figures.map((figure) => figure.toFixed(2)).join(" | ")}% |`);
}
