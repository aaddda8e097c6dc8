/** A small dense matrix, as its rows. For the reference element's tables, made once. */
export type Matrix = number[][];

export function tabulate(
  rows: number,
  columns: number,
  entry: (row: number, column: number) => number,
): Matrix {
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => entry(row, column)),
  );
}

export function identity(size: number): Matrix {
  return tabulate(size, size, (row, column) => Number(row === column));
}

export function innerProduct(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function transpose(a: Matrix): Matrix {
  return tabulate(a[0].length, a.length, (row, column) => a[column][row]);
}

export function multiply(...factors: Matrix[]): Matrix {
  return factors.reduce((a, b) =>
    a.map((row) => {
      const result = b[0].map(() => 0);
      row.forEach((weight, k) => addMultiple(result, weight, b[k]));
      return result;
    }),
  );
}

/** A⁻¹B, by Gauss-Jordan elimination with partial pivoting. */
export function solve(a: Matrix, b: Matrix): Matrix {
  const size = a.length;
  const rows = a.map((row, i) => [...row, ...b[i]]);
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    const pivot = rows[best].map((entry, _, row) => entry / row[k]);
    [rows[best], rows[k]] = [rows[k], pivot];
    for (const row of rows) if (row !== pivot) addMultiple(row, -row[k], pivot);
  }
  return rows.map((row) => row.slice(size));
}

export function inverse(a: Matrix): Matrix {
  return solve(a, identity(a.length));
}

/** The lower triangular L with L Lᵀ = A, for a positive definite A. */
export function cholesky(a: Matrix): Matrix {
  const lower = tabulate(a.length, a.length, () => 0);
  lower.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      let rest = a[i][j];
      for (let k = 0; k < j; k++) rest -= row[k] * lower[j][k];
      row[j] = i === j ? Math.sqrt(rest) : rest / lower[j][j];
    }
  });
  return lower;
}

export function addMultiple(
  target: number[] | Float64Array,
  weight: number,
  row: ArrayLike<number>,
): void {
  if (weight !== 0) for (let j = 0; j < row.length; j++) target[j] += weight * row[j];
}

/** The upper triangle, row by row: the packed format of assembly/linear/. */
export function pack(matrix: Matrix): number[] {
  return matrix.flatMap((row, i) => row.slice(i));
}
