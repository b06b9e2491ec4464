import { Floats, from } from './memory';
import { dot } from './vectors';

/**
 * `rows` holds `count` rows, each of `pieces` pieces of `length` values (a multiple of four). For each piece in turn,
 * writes the `count` by `count` matrix of the rows' dot products, `step` values after the last.
 */
export function crossProducts(rows: Floats, count: i32, pieces: i32, length: i32, products: Floats, step: i32): void {
  for (let piece = 0; piece < pieces; piece++) {
    const matrix = from(products, piece * step);
    for (let a = 0; a < count; a++) {
      for (let b = 0; b <= a; b++) {
        const product = dot(
          from(rows, (a * pieces + piece) * length),
          from(rows, (b * pieces + piece) * length),
          length,
        );
        matrix[a * count + b] = product;
        matrix[b * count + a] = product;
      }
    }
  }
}
