import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/evaluate/evaluate.js';
import { scratchFolder } from '../support/command-line.js';
import { series, writeRun } from '../support/made-run.js';

const wavering = (rateBpm) => series(40, (i) => rateBpm * (1 + 0.1 * Math.sin(i / 5)));

/** A record whose estimate has an interval of this share of it on each side. */
function record(rateBpm, reference, spread = 0.05) {
  const rate = wavering(rateBpm);
  const [low, high] = [1 - spread, 1 + spread].map((factor) => rate.map((value) => factor * value));
  return { rate, low, high, reference };
}

const doubtOf = async (made) => (await evaluate(writeRun(scratchFolder(), { made }))).runs[0].byRecord[0].truthDoubt;

describe('a score that looks like a fault of the truth', () => {
  it.each([
    ['flutter', record(12, series(40, 95)), 'implausible', 95],
    [
      'flutter in a third of the record',
      record(
        12,
        series(40, (i) => (i < 13 ? 95 : 12)),
      ),
      'implausible',
      95,
    ],
    ['a heart rate, beside a method with no intervals', record(15, series(40, 72), NaN), 'implausible', 72],
    ['a rate in Hz', record(15, series(40, 0.25)), 'implausible', 0.25],
    ['a rate that no infant keeps up', record(80, series(40, 160)), 'implausible', 160],
    ['both phases of each breath', record(15, wavering(30)), 'multiple', 2],
    ['every third breath', record(18, wavering(6)), 'multiple', 1 / 3],
  ])('is seen where the truth is %s', async (_, made, kind, value) => {
    expect(await doubtOf(made)).toEqual({ kind, value: expect.closeTo(value, 2) });
  });

  it.each([
    ['an infant at 100/min', record(98, wavering(100))],
    ['an estimate that is a fifth off', record(18, wavering(15))],
    ['an unsure estimate at half the rate', record(15, wavering(30), 0.5)],
    [
      'errors that are large but not steady',
      record(
        15,
        series(40, (i) => [8, 24, 33, 45][i % 4]),
      ),
    ],
    [
      'a few windows at twice the rate',
      record(
        15,
        series(40, (i) => (i < 10 ? 30 : 15)),
      ),
    ],
    ['a record with no reference', record(15, [])],
  ])('is not seen in %s', async (_, made) => {
    expect(await doubtOf(made)).toBeNull();
  });

  it('is named with what to look at, and stays in the figures', async () => {
    const records = {
      good: record(15, wavering(15)),
      dead: record(12, series(40, 95)),
      twice: record(15, wavering(30)),
    };
    const { runs, notices } = await evaluate(writeRun(scratchFolder(), records));
    expect(notices.slice(0, 2)).toEqual([
      expect.stringMatching(/implausible in 1 record: dead \(95\/min\).*--export waveforms/),
      expect.stringMatching(/steady multiple.* in 1 record: twice \(2 times\).*--export waveforms/),
    ]);
    expect(runs[0].overall.scoredWindows).toBe(120);
    expect(runs[0].overall.maeBpm).toBeGreaterThan(30);
  });

  it("points to the table's column where the truth is a table", async () => {
    const truth = join(scratchFolder(), 'truth.csv');
    const rows = wavering(45).map((rate, i) => `made,${8 * i},${8 * i + 32},${rate}`);
    writeFileSync(truth, ['record,start_s,end_s,rate_bpm', ...rows].join('\n'));
    const { notices } = await evaluate(writeRun(scratchFolder(), { made: record(15, []) }), { truth });
    expect(notices).toContainEqual(expect.stringMatching(/made \(3 times\).*the table's column/));
  });
});
