import { expect, test } from 'vitest';
import { addConvolved, filtersOf, GROUP, quantised } from '../../src/dsp/convolution.js';
import { scratch, withScratch } from '../../src/dsp/wasm.js';

/** The `GROUP` outputs of each of two cells, which start one value apart. */
function convolved(values, weights, most) {
  const depth = weights.length / GROUP - 1;
  return withScratch(() => {
    const sums = scratch.floats(2 * GROUP);
    const taps = { offsets: Int32Array.of(0), depth: depth + (depth % 2), cell: 1, row: 0 };
    addConvolved(quantised(values, most), taps, filtersOf(weights), sums, { rows: 1, columns: 2, row: 0, cell: GROUP });
    return [...sums];
  });
}

test.each([6, 37, 200])('a convolution over %d values is that in floats, to 0.2% of its size', (depth) => {
  const values = Float32Array.from({ length: depth + 2 }, (_, i) => 3 * Math.sin(i * i));
  const weights = Float32Array.from({ length: GROUP * (depth + 1) }, (_, i) => Math.cos(7 * i * i) / Math.sqrt(depth));
  const exact = Array.from({ length: 2 * GROUP }, (_, i) => {
    const [cell, filter] = [Math.floor(i / GROUP), i % GROUP];
    const read = values.subarray(cell, cell + depth);
    return read.reduce((sum, value, at) => sum + value * weights[GROUP * at + filter], weights[GROUP * depth + filter]);
  });
  const size = Math.max(...exact.map(Math.abs));
  convolved(values, weights, 16).forEach((value, i) => expect(Math.abs(value - exact[i])).toBeLessThan(size / 500));
});

test.each([1e6, -1e6])('inputs of %d are cut off, and their sum does not overflow', (value) => {
  const weights = new Float32Array(GROUP * 201).fill(0.5, 0, GROUP * 200);
  for (const sum of convolved(new Float32Array(202).fill(value), weights, 16)) {
    expect(sum / (Math.sign(value) * 200 * 0.5 * 16)).toBeCloseTo(1, 2);
  }
});
