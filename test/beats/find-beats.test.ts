import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SHAPE_CENTRE, SHAPE_LENGTH } from '../../src/beats/beats.js';
import { findBeats } from '../../src/beats/find-beats.js';
import { quantile, standardDeviation } from '../../src/dsp/statistics.js';
import { simulate } from '../../src/simulate/simulate.js';

function channel({ samples, samplingHz }, blockLength = samples.length) {
  async function* read() {
    for (let from = 0; from < samples.length; from += blockLength) yield samples.subarray(from, from + blockLength);
  }
  return { name: 'II', units: 'mV', samplingHz, length: samples.length, read };
}

const nearest = (times, timeS) =>
  times.reduce((best, at) => (Math.abs(at - timeS) < Math.abs(best - timeS) ? at : best));

describe('findBeats', () => {
  test('places beats to a twentieth of a sample at 125 Hz', async () => {
    const { signals, beatTimesS } = simulate({ samplingHz: 125, rotationDeg: 0, noiseMv: 0.002, durationS: 120 });
    const { beats } = await findBeats(channel(signals[0]));
    const offsetsS = beats.timeS.subarray(1, -1).map((timeS) => timeS - nearest(beatTimesS, timeS));
    expect(standardDeviation(offsetsS)).toBeLessThan(1 / 125 / 20);
    expect(Math.abs(offsetsS[0])).toBeLessThan(0.008);
  });

  test.each([250, 360])("gives a paced heart's sharp complexes one shape, at %d Hz", async (samplingHz) => {
    const bump = (timeS, widthS) => Math.exp(-0.5 * (timeS / widthS) ** 2);
    const samples = new Float64Array(60 * samplingHz).map((_, i) => {
      const timeS = ((i / samplingHz) % 0.62326) - 0.3;
      return bump(timeS, 0.004) + bump(timeS, 0.008) * Math.sin(2 * Math.PI * 85 * timeS);
    });
    const { beats } = await findBeats(channel({ samples, samplingHz }));
    expect(beats.timeS.length).toBeGreaterThan(94);
    const changes = beats.shapes.subarray(SHAPE_LENGTH).map((value, i) => Math.abs(value - beats.shapes[i]));
    expect(quantile(changes, 0.98)).toBeLessThan(0.006);
  });

  test.each([0.1, 0.4])('marks exactly the ectopic beats as unlike the rest, at a chance of %d', async (ectopy) => {
    const { signals, beatTimesS, ectopic } = simulate({ ectopy });
    const { beats } = await findBeats(channel(signals[0]));
    const known = [...beats.timeS].map((timeS) => 1 - ectopic[beatTimesS.indexOf(nearest(beatTimesS, timeS))]);
    expect(known.slice(1, -1)).toContain(0);
    expect([...beats.typical.subarray(1, -1)]).toEqual(known.slice(1, -1));
  });

  test('turns the shapes of an inverted lead over', async () => {
    const [signal] = simulate({ durationS: 60 }).signals;
    const upright = (await findBeats(channel(signal))).beats;
    const inverted = (await findBeats(channel({ ...signal, samples: signal.samples.map((value) => -value) }))).beats;
    expect([upright.polarity, inverted.polarity]).toEqual([1, -1]);
    expect(inverted.shapes.every((value, i) => value === upright.shapes[i])).toBe(true);
    expect(upright.shapes[5 * SHAPE_LENGTH + SHAPE_CENTRE]).toBeGreaterThan(0.5);
  });

  test('does not count T waves that are as tall as the R wave and nearly as narrow', async () => {
    const { signals, beatTimesS } = simulate({ durationS: 120, heartBpm: 88 });
    const tWave = (timeS) => Math.exp(-0.5 * ((timeS - 0.29 - nearest(beatTimesS, timeS - 0.29)) / 0.02) ** 2);
    const samples = signals[0].samples.map((value, i) => value + tWave(i / 250));
    const { beats } = await findBeats(channel({ samples, samplingHz: 250 }));
    expect(Math.abs(beats.timeS.length - beatTimesS.length)).toBeLessThanOrEqual(2);
  });

  test('follows a lasting change of shape', async () => {
    const { signals, beatTimesS } = simulate({ signals: ['II', 'V1'] });
    signals[0].samples.set(signals[1].samples.subarray(150 * 250), 150 * 250);
    const { beats } = await findBeats(channel(signals[0]));
    expect(beats.typical.filter((flag) => flag).length).toBeGreaterThan(0.93 * beatTimesS.length);
  });

  test('finds a beat on the first and on the last sample, and does not measure them', async () => {
    const { signals, beatTimesS } = simulate({ durationS: 60 });
    const samples = signals[0].samples.slice(Math.round(250 * beatTimesS[2]), Math.round(250 * beatTimesS[60]) + 1);
    const { beats } = await findBeats(channel({ samples, samplingHz: 250 }));
    expect(beats.timeS).toHaveLength(59);
    expect(beats.timeS[0]).toBeLessThan(0.05);
    expect([beats.typical[0], beats.typical[1], beats.typical[58]]).toEqual([0, 1, 0]);
  });

  test('takes given beats in place of its own', async () => {
    const { signals, beatTimesS } = simulate({ durationS: 60 });
    const given = beatTimesS.filter((_, i) => i % 3 === 1);
    const { beats } = await findBeats(
      channel(signals[0]),
      given.map((timeS) => timeS + 0.02),
    );
    expect([...beats.timeS]).toEqual([...given].map((timeS) => expect.closeTo(timeS, 2)));
  });

  test("loses no beat at a chunk's border, and shows none of the reader's blocks", async () => {
    const { signals, beatTimesS } = simulate({ durationS: 1300, samplingHz: 128, heartBpm: 150, signals: ['II'] });
    const whole = await findBeats(channel(signals[0]));
    const inner = (timeS) => timeS > 1.05 && timeS < 1298.95;
    expect(whole.beats.timeS.filter(inner)).toHaveLength(beatTimesS.filter(inner).length);
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 50, max: 100_000 }), async (blockLength) => {
        const { beats } = await findBeats(channel(signals[0], blockLength));
        return beats.timeS.every((timeS, i) => timeS === whole.beats.timeS[i]);
      }),
      { seed: 1, numRuns: 5 },
    );
  });

  test('gives rising, finite times inside the record for any samples at all', async () => {
    const sample = fc.oneof(fc.double({ min: -1e9, max: 1e9, noNaN: true }), fc.constantFrom(0, NaN, 1));
    await fc.assert(
      fc.asyncProperty(
        fc.array(sample, { maxLength: 2000, size: 'max' }),
        fc.integer({ min: 100, max: 500 }),
        async (values, samplingHz) => {
          const { timeS } = (await findBeats(channel({ samples: Float64Array.from(values), samplingHz }))).beats;
          return timeS.every(
            (at, i) => at >= 0 && at <= values.length / samplingHz + 0.01 && (i === 0 || at > timeS[i - 1]),
          );
        },
      ),
      { seed: 2, numRuns: 100 },
    );
  });
});
