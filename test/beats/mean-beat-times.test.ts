import { expect, test } from 'vitest';
import { meanBeatTimes } from '../../src/beats/mean-beat-times.js';

const trueS = Float64Array.from({ length: 99 }, (_, i) => 1 + 0.8 * i);
const errorS = (i) => 0.002 * ((i % 3) - 1);
const ownS = trueS.map((atS, i) => atS + errorS(i));

test("two leads' opposite errors cancel, whatever the lag between their peaks", () => {
  const otherS = trueS.map((atS, i) => atS + 0.03 - errorS(i));
  meanBeatTimes(ownS, [otherS]).forEach((atS, i) => expect(atS).toBeCloseTo(trueS[i], 9));
});

test('a beat stays where it is if the other lead has missed it, marks something else, or has no beats', () => {
  const otherS = ownS.map((atS, i) => atS + (i === 20 ? 0.05 : 0)).filter((_, i) => i !== 10 && i < 90);
  expect(meanBeatTimes(ownS, [otherS, new Float64Array()])).toEqual(ownS);
});
