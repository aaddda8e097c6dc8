/** Times the kernels once, and posts the table as it grows. */
import { benchmarkKernels } from "../../src/kernels/index.ts";

benchmarkKernels({ onProgress: (result) => postMessage({ result }) }).then(
  (result) => postMessage({ result, done: true }),
  (error: Error) => postMessage({ failure: error.message }),
);
