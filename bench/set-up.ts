/** Sets up the case in its argument, takes a few steps, and prints the time and memory as JSON. */
import { createSimulation } from "../src/node/index.ts";

const start = performance.now();
const simulation = await createSimulation(JSON.parse(process.argv[2]));
const seconds = (performance.now() - start) / 1000;
await simulation.step(2);
console.log(JSON.stringify({ seconds, bytes: 1024 * process.resourceUsage().maxRSS }));
