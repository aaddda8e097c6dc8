export * from "../run/simulation.ts";
