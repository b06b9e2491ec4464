// Small exports in each program's layout. The ECG is `ecgAt(row)` and the breathing `respAt(row)`, at 250 Hz.
export const ecgAt = (i) => ((i * 37) % 4001) / 8 - 250;
export const respAt = (i) => 1000 + i;
export const series = (length, valueAt) => Array.from({ length }, (_, i) => valueAt(i));
export const lines = (header, count, rowAt) => [header, ...series(count, rowAt), ''].join('\n');
export const withDecimalCommas = (text) => text.replace(/(?<=\d)\.(?=\d)/g, ',');

export const PERSON = 'Wilhelmina Quarrington';
export const BIRTH_YEAR = '1957';

export function labChartBlock(
  rows,
  { startS = 0, format = 'StartOfBlock', interval = '0.004 s', lead = (i) => `${i / 250}\t` } = {},
) {
  const header = [
    `Interval=\t${interval}`,
    `ExcelDateTime=\t${(45355.4 + startS / 86_400).toExponential(16)}\t03/04/24 09:36:00`,
    `TimeFormat=\t${format}`,
    'DateFormat=\t',
    'ChannelTitle=\tECG\t"Chest belt"',
    'Range=\t10.000 mV\t10.000 V',
    'UnitName=\t*\tN',
  ];
  const comment = (i) => (i % 500 === 7 ? `\t#* "${PERSON} sits, 12\t#1 again` : '');
  return lines(header.join('\n'), rows, (i) => `${lead(i)}${ecgAt(i)}\t${respAt(i)}${comment(i)}`);
}

export function acqKnowledge(rows, { unit = 'min', perSecond = 1 / 60, counts = `\t${rows}\t${rows}\t` } = {}) {
  const header = [`"${PERSON}.acq`, '4 msec/sample', '2 channels', 'ECG - ECG100C', 'mV', 'RSP, X, RSPEC-R', ''];
  const table = [`${unit ? `${unit}\t` : ''}CH1\tCH9\t`, unit ? counts : counts.slice(1)];
  const time = (i) => (unit ? `${Number(((i / 250) * perSecond).toPrecision(6))}\t` : '');
  return lines([...header, ...table].join('\n'), rows, (i) => `${time(i)}${ecgAt(i)}\t${respAt(i)}\t`);
}

export const BITALINO = {
  'device name': PERSON,
  'sampling rate': 250,
  column: ['nSeq', 'I1', 'I2', 'O1', 'O2', 'A2', 'A3'],
  sensor: ['ECGBIT', 'RESPBIT'],
  label: ['A2', 'A3'],
};

export function openSignals(
  rows,
  devices = { a: BITALINO },
  rowAt = (i) => `${i % 16}\t0\t0\t0\t0\t${ecgAt(i)}\t${respAt(i)}\t`,
) {
  return lines(`# OpenSignals Text File Format. Version 1\n# ${JSON.stringify(devices)}\n# EndOfHeader`, rows, rowAt);
}

export function appleHealth(rows, { rate = 'Sample Rate,250 hertz', lead = 'Lead,Lead I', unit = 'Unit,µV' } = {}) {
  const about = `Name,${PERSON}\nDate of Birth,"1 Jan ${BIRTH_YEAR}"\nSymptoms,\nSoftware Version,1.90\nDevice,"Watch5,1"`;
  return lines(`${about}\n${rate}\n\n\n${lead}\n${unit}\n`, rows, ecgAt);
}

export function keyValue(rows) {
  const header = `# Patient: ${PERSON}\n# Born: ${BIRTH_YEAR}\n# fs = 250\n# Columns: ECG, RESP\n# Units: mV, V`;
  return lines(header, rows, (i) => `${ecgAt(i)} ${respAt(i)}`);
}

export function empatica(rows, { start = '1644231372.00', rate = '64.000000', columns = 1, valueAt = ecgAt } = {}) {
  const [starts, rates] = [start, rate].map((cell) => Array(columns).fill(cell).join(', '));
  return lines(`${starts}\n${rates}`, rows, (i) => Array(columns).fill(valueAt(i)).join());
}

/** Polar Sensor Logger's PPG, whose nanoseconds since 2000 are too many for a double. */
export function polarPpg(rows, { samplingHz = 135, valueAt = ecgAt } = {}) {
  return lines('Phone timestamp;sensor timestamp [ns];channel 0;channel 1;channel 2;ambient', rows, (i) => {
    const phone = new Date(1.71e12 + (1000 * i) / samplingHz).toISOString().slice(0, -1);
    const sensor = 763574775687450102n + BigInt(Math.round((1e9 * i) / samplingHz));
    return [phone, sensor, valueAt(i), valueAt(i) - 4000, valueAt(i) + 4000, -117_294 + (i % 3)].join(';');
  });
}
