export * from "../run/launch.ts";
