const TIME = /^(\w+ )?(t|tm|time[rs]?|time ?stamps?|time ?vec(tor)?|time ?axis|ticktimes|clock|elapsed|zeit)( \w+)?$/;

/** Lower-case words with single spaces between them: `ecgSampleRate` gives `ecg sample rate`. */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])|([A-Z]{2})([A-Z][a-z])/g, '$1$3 $2$4')
    .toLowerCase()
    .replace(/^(e[ck]g|ppg|resp)(fs|sr)$|^(fs|sr)(e[ck]g|ppg|resp)$/, '$1$3 $2$4')
    .replace(/[^a-z\d]+/g, ' ')
    .trim();
}

export function namesTime(name: string): boolean {
  return TIME.test(wordsOf(name));
}
