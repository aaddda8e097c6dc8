/** What scripts/build-marshal.ts makes of marshal/arrays.ts. */
declare module "*/generated/marshal.js" {
  export interface Marshalled {
    products(a: Float64Array, rows: number, columns: number, x: Float64Array): Float64Array;
    fluxes(n: Float64Array, E: Float64Array, H: Float64Array, weights: Float64Array): Float64Array;
    factor(matrix: Float64Array, n: number, pivoted: boolean): Float64Array;
    solve(factors: Float64Array, n: number, pivoted: boolean, x: Float64Array): Float64Array;
    /** Frees the arrays of earlier calls. */
    __collect(): void;
  }
  export const WASM_BASE64: string;
  export function instantiate(
    binary: Uint8Array,
    imports: object,
  ): Promise<{ exports: Marshalled }>;
}
