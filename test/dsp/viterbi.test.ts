import { expect, test } from 'vitest';
import { likeliestPath } from '../../src/dsp/viterbi.js';

const pathThrough = (peaks, height) => {
  const logits = Float32Array.from(
    { length: 20 * peaks.length },
    (_, i) => height * (i % 20 === peaks[Math.floor(i / 20)]),
  );
  return [...likeliestPath(logits, 20, { step: 0.3, jump: 4 })];
};

test('the path follows a ramp and a lasting jump', () => {
  const peaks = [2, 3, 4, 5, 5, 19, 19, 19];
  expect(pathThrough(peaks, 3)).toEqual(peaks);
});

test('it leaves for one frame only if that is worth two jumps', () => {
  expect(pathThrough([1, 1, 19, 1, 1], 7)).toEqual([1, 1, 1, 1, 1]);
  expect(pathThrough([1, 1, 19, 1, 1], 9)).toEqual([1, 1, 19, 1, 1]);
});
