import { describe, expect, it } from 'vitest';
import { assignRoles, findSignal } from '../../src/records/roles.js';

const recordingOf = (names, units = '', samplingHz = 250) => ({
  signals: names.map((name) => ({ name, units, samplingHz, length: 1000 })),
});
const roleOf = (name, units?, samplingHz?) => assignRoles(recordingOf([name], units, samplingHz))[0];

describe('assignRoles', () => {
  const names = {
    ecg: `I|II,|iii|aVR|AVL,|avf|V|V1|v6|V4R|vx|vy|vz|MLII|MLIII|MCL|MCL1|CM5|Lead II|II (2)|ECG|EKG|ECG2|ECG_1|ECG I|ECGL|
      ECG lead II|ECG1-ECG2|ML2|chest_ECG|ECG, ECG recorded using bedside monitor, lead II|Électrocardiogramme`,
    pulse: 'PLETH|Pleth,|PPG, Fingertip PPG|ppg_green|BVP|ABP|ART|BP|PAT|Arterial pressure|Pulse wave',
    capnogram: 'CO2|co2,|CO₂|Capno|EtCO2 wave',
    respiration: `RESP|resp,|Resp. Imp.|Resp thorax|Resp oro-nasal|Airflow|Thor|Abdo|ABDO RES|Nasal pressure|Chest|Flow|
      Resp C|Resp N|Resp (sum)|Resp (nasal)|ribcage|Thermistor|Resp pleth|resp, Impedance pneumography respiratory signal recorded at the chest`,
    ignored: `ch1|col 0|sig 0, fmt 8|noise1|EEG Fpz-Cz|EEG V1|EMG|EMG chest|EMG II|C3-A2|EOG horizontal|Resp rate|RespRate|
      HR|ECG HR|Pulse|EtCO2|SpO2|NBPSys|ABPMean|ABP Dias|ST II|CVP|PAP|foot GSR|marker|Temp rectal|Chest temp|
      chest_acc_x|Blood flow|Snore|X|Z|EKG_Off|Thor_Off|ECG_Phase_Atrial|RSP_RVT|SCG|OFF|SV`,
  };
  for (const [role, list] of Object.entries(names)) {
    it.each(list.split(/\|\s*/))(`takes %s for ${role}`, (name) => expect(roleOf(name)).toBe(role));
  }

  const devices = {
    ecg: `RESP_ECG_LL-RA_24BIT_CAL|GSR_ECG_Vx-RL_24BIT_CAL|EcgWaveform|ECG_Raw|ECG_Clean|ECGBIT|ECG - ECG100C|ECG resting state|
      signal.ecg.y|data.ekg.v|data(2).ekg.v|Data.ECG|data.II|leads.V5.y|resp_study.ecg|EEG.ecg|ECG.X`,
    pulse: 'ECG_PPG_A13_CAL|BVPBIT|signal.pleth.y|data.ppg.v',
    capnogram: 'signal.co2.y',
    respiration: 'Shimmer_B64E_ECG_RESP_24BIT_CAL|BreathingWaveform|RSP_Clean|RESPBIT|PZT|data.ref.resp_sig.imp.v',
    ignored: `RESP_ECG_EMG_Status1_CAL|ECG_Battery_CAL|RESP_Mag_X_CAL|S_ECGtoHR_LL_RA_CAL|S_PPGtoHR_CAL|ECGAmplitude|ECGNoise|
      ECG_T_Peaks|RSP_Symmetry_RiseDecay|ECG R-R|ecg_leadoff|ECG_State|ECG_Resp|ECG.Resp|Data.BR|data.v|EEG.V1|data.ekg.t|
      signal.ecg.x|labels.ecg.peak.x|reference.hr.ecg.y|reference.rr.co2.y|data.ref.breaths.ann1`,
  };
  for (const [role, list] of Object.entries(devices)) {
    it.each(list.split(/\|\s*/))(`takes a device's or a toolbox's %s for ${role}`, (name) => {
      expect(roleOf(name)).toBe(role);
    });
  }

  it('tells numerics by their units and rate', () => {
    expect(roleOf('RESP,', 'pm', 125)).toBe('respiration');
    expect(roleOf('RESP,', 'pm', 1)).toBe('ignored');
    expect(roleOf('RESP', '', 1)).toBe('ignored');
    expect(roleOf('Resp', 'bpm', 100)).toBe('ignored');
    expect(roleOf('Resp oro-nasal', '', 1)).toBe('respiration');
    expect(roleOf('ECG', 'mV', 1)).toBe('ignored');
    expect(roleOf('ABP', 'mmHg', 1)).toBe('ignored');
    expect(roleOf('PAT', 'ms', 100)).toBe('ignored');
    expect(roleOf('CO2', 'mmHg', 1)).toBe('ignored');
  });

  it('lets the units settle a short name', () => {
    expect(roleOf('X', 'µV')).toBe('ecg');
    expect(roleOf('X', 'g')).toBe('ignored');
    expect(roleOf('V', 'l')).toBe('ignored');
  });

  const cap = (bundles) => [...bundles].flatMap((bundle) => Array.from({ length: 32 }, (_, i) => `${bundle}${i + 1}`));
  const namesOf = (role, names) => {
    const roles = assignRoles(recordingOf(names, 'uV'));
    return names.filter((_, i) => roles[i] === role);
  };

  it.each(['AB', 'ABCD', 'ABCDEFGH', 'D'])("takes none of BioSemi's bundles %s for a lead", (bundles) => {
    const names = [...cap(bundles), 'EXG1', 'ECG', 'Plet', 'Status'];
    expect([namesOf('ecg', names), namesOf('pulse', names)]).toEqual([['ECG'], ['Plet']]);
  });

  it.each([
    ['D1 D2 D3', ''],
    ['D1 D2 D3 aVR aVL aVF V1', ''],
    ['D2', 'A1 A2 C3 C4 F7 F8 E1 E2'],
    ['DI DII DIII', 'A1 B1 D1 D4'],
    ['ecg.D1', 'eeg.B1 data.D1 data.D4'],
  ])('takes %s for leads beside "%s"', (leads, others) => {
    expect(namesOf('ecg', `${others} ${leads}`.trim().split(' '))).toEqual(leads.split(' '));
  });

  it('takes neither ambient light nor any channel beside it for a pulse', () => {
    expect(namesOf('pulse', ['ppg0', 'ppg_ambient', 'channel 0', 'ambient'])).toEqual(['ppg0']);
  });

  it('keeps the role of an ECG that is too slow to analyse, so that it can be refused by name', () => {
    expect(roleOf('ECG', 'mV', 50)).toBe('ecg');
  });

  it("puts the user's roles first, and passes over names that this record lacks", () => {
    const assigned = { CH1: 'ecg', II: 'ignored', ch9: 'pulse' };
    expect(assignRoles(recordingOf(['ch1', 'II', 'RESP']), assigned)).toEqual(['ecg', 'ignored', 'respiration']);
  });
});

describe('findSignal', () => {
  const recording = recordingOf(['ii', 'II', 'resp, Impedance', 'ECG I', 'III', 'EKG, left', 'EKG, right']);
  it.each([
    ['II', 1],
    ['Ii,', 0],
    ['RESP', 2],
    ['ecg i', 3],
    ['I', -1],
    ['EKG right', 6],
    ['EKG', -1],
  ])('finds %s at %i', (name, index) => expect(findSignal(recording, name)).toBe(index));
});
