/** `maxwell-dg/node`: all of `maxwell-dg`, with cases, meshes and results on disk. */
export { readCase } from "./case-file.ts";
export { readMesh } from "./mesh-file.ts";
export { type FolderOptions, runToFolder } from "./results.ts";
export * from "./solver.ts";
