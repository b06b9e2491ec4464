import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import FitParser from 'fit-file-parser';
import { describe, expect, it } from 'vitest';
import { describeRecord } from '../../../src/batch/describe-record.js';
import { findRecords } from '../../../src/batch/find-records.js';
import { mean, median, quantile } from '../../../src/dsp/statistics.js';
import { loadConfig } from '../../../src/pipeline/load-config.js';
import { openRecord } from '../../../src/records/open-record.js';
import { assignRoles } from '../../../src/records/roles.js';
import { BEAT_CODES } from '../../../src/records/wfdb/annotation-codes.js';
import { hasRealData, realData, sharedFolder } from '../../support/real-data.js';
import { series } from '../csv/exports.js';
import { expectSoundIntervals, gapsOf, milliseconds, open } from './make-intervals.js';

const rowsOf = (path, delimiter) =>
  readFileSync(path, 'latin1')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(delimiter));
const sum = (values) => mean(values) * values.length;
const headersOf = (database) =>
  readdirSync(realData(database))
    .filter((name) => name.endsWith('.hea'))
    .map((name) => realData(database, name));

async function fitFacts(path) {
  const { records, sessions, hrv } = await new FitParser().parseAsync(readFileSync(path));
  return {
    count: hrv.flatMap(({ time }) => time).filter((time) => time > 0 && time < 65.535).length,
    durationS: sessions[0].total_elapsed_time,
    heartBpm: mean(records.map((record) => record.heart_rate).filter(Boolean)),
  };
}

/** What each file says of itself, read without edr. */
const OWN_FACTS = {
  'garmin-fit/hrv-activity.fit': fitFacts,
  'suunto-fit/test2.fit': fitFacts,
  'polar-hrm/exercise_rri.hrm': (path) => {
    const text = readFileSync(path, 'latin1');
    const seconds = (clock) => clock.split(':').reduce((total, part) => 60 * total + Number(part), 0);
    const laps = [...text.matchAll(/^(\d\d:[\d:.]+)\t\d+\t\d+\t(\d+)/gm)].map(([, end, rate]) => [
      seconds(end),
      Number(rate),
    ]);
    return {
      count: text.split('[HRData]')[1].trim().split(/\s+/).length,
      durationS: seconds(/Length=(\S+)/.exec(text)[1]),
      heartBpm: sum(laps.map(([endS, rate], i) => rate * (endS - (laps[i - 1]?.[0] ?? 0)))) / laps.at(-1)[0],
    };
  },
  'polar-ppi/Polar_Sense_PPI.txt': (path) => {
    const rows = rowsOf(path, ';').slice(1);
    const durationS = (Date.parse(rows.at(-1)[0]) - Date.parse(rows[0][0])) / 1000;
    return { count: rows.length, durationS, heartBpm: mean(rows.map((row) => Number(row[6])).filter(Boolean)) };
  },
  'rr-text/rest_rri.txt': (path) => {
    const intervals = rowsOf(path, ',').map(Number);
    return { count: intervals.length, durationS: sum(intervals) / 1000, heartBpm: 60_000 / mean(intervals) };
  },
  'empatica/IBI.csv': (path) => {
    const rows = rowsOf(path, ',').slice(1);
    return {
      count: rows.length,
      durationS: Number(rows.at(-1)[0]),
      heartBpm: 60 / mean(rows.map((row) => Number(row[1]))),
    };
  },
};

describe.skipIf(!hasRealData)('real files', () => {
  it.each(Object.entries(OWN_FACTS))('%s has its own count, duration and heart rate', async (file, factsOf) => {
    const path = realData('devices', file);
    const [own, [found]] = [await factsOf(path), await findRecords([path])];
    const { state, durationS, intervals, warnings, comments } = await describeRecord(found, loadConfig({}));
    expect([state, intervals.count, warnings, comments]).toEqual(['ready', own.count, [], []]);
    expect(Math.abs(durationS - own.durationS)).toBeLessThan(3);
    expect(Math.abs(intervals.heartBpm / own.heartBpm - 1)).toBeLessThan(0.04);
    expectSoundIntervals(await openRecord(path));
  });

  it("keep an Empatica's times, a Garmin's pause and a phone's unbroken run", async () => {
    const [empatica, garmin, polar] = await Promise.all(
      ['empatica/IBI.csv', 'garmin-fit/hrv-activity.fit', 'polar-ppi/Polar_Sense_PPI.txt'].map(
        async (file) => (await openRecord(realData('devices', file))).intervals,
      ),
    );
    const stamps = rowsOf(realData('devices', 'empatica/IBI.csv'), ',')
      .slice(1)
      .map(([time]) => Number(time));
    expect(milliseconds(empatica.timeS)).toEqual(milliseconds(stamps));
    // Its timer stood still from 841 to 843 s.
    expect(gapsOf(garmin).map((i) => garmin.timeS[i])).toEqual([expect.closeTo(843, -0.7)]);
    expect(gapsOf(polar)).toEqual([]);
  });

  it.each(['bidmc', 'capnobase', 'fantasia', 'infants', 'marsh', 'mimic-perform', 'mitdb', 'sleep', 'sport'])(
    'no ECG or PPG of %s is taken for intervals at any rate, gain or offset',
    async (database) => {
      const misread = [];
      let tried = 0;
      for (const header of headersOf(database).slice(0, 4)) {
        const recording = await openRecord(header);
        const roles = assignRoles(recording);
        for (const index of ['ecg', 'pulse'].map((role) => roles.indexOf(role)).filter((at) => at >= 0)) {
          const { samplingHz } = recording.signals[index];
          const samples = [];
          for await (const block of recording.readSignal(index)) {
            if (samples.push(...block.subarray(0, 40_000)) > 61 * samplingHz) break;
          }
          const [middle, range] = [median(samples), quantile(samples, 0.995) - quantile(samples, 0.005)];
          for (const [rateHz, offset, span] of [
            [100, 1024, 250],
            [130, 512, 60],
            [250, 2000, 600],
            [500, 512, 300],
            [1000, 800, 100],
          ]) {
            const counts = series(30 * rateHz, (i) => {
              const [at, part] = [Math.floor((i * samplingHz) / rateHz), ((i * samplingHz) / rateHz) % 1];
              return Math.round(
                offset + (span * (samples[at] + part * (samples[at + 1] - samples[at]) - middle)) / range,
              );
            });
            tried++;
            if (await open('a.txt', counts.join('\n')).catch(() => false))
              misread.push(`${recording.name} ${roles[index]} ${rateHz}`);
          }
        }
      }
      expect([tried >= 10, misread]).toEqual([true, []]);
    },
  );

  it.each([
    ['apnea-ecg', 'qrs'],
    ['slpdb', 'ecg'],
    ['mitdb', 'atr'],
  ])('the beats of %s are read with no heading, nine times in ten', async (database, annotator) => {
    const areRead = [];
    for (const header of headersOf(database)) {
      const { timeS, code } = await (
        await openRecord(header, { allowMissingSignals: true })
      ).readAnnotations(annotator);
      const beatS = timeS.filter((_, i) => BEAT_CODES.has(code[i]));
      const intervals = milliseconds(beatS.subarray(1).map((time, i) => time - beatS[i]));
      for (const part of [intervals, intervals.slice(600, 950)])
        areRead.push(
          await open('a.txt', part.join('\n')).then(
            () => 1,
            () => 0,
          ),
        );
    }
    expect(mean(areRead)).toBeGreaterThanOrEqual(0.9);
  });

  it('of truths are neither intervals nor failures', async () => {
    const records = await findRecords(['truth', 'truth-cases'].map((folder) => join(sharedFolder, folder)));
    const states = new Set();
    for (const record of records) states.add((await describeRecord(record, loadConfig({}))).state);
    expect([...states]).toEqual(['skipped']);
  });
});
