/** The code of an annotation that only carries text. */
export const NOTE = 22;

/** The codes that mark a QRS complex. */
export const BEAT_CODES: ReadonlySet<number> = new Set([
  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 25, 30, 34, 35, 38, 41,
]);

/** Those of premature, fusion and escape beats, whose time the sinus node did not set. */
export const ECTOPIC_CODES: ReadonlySet<number> = new Set([4, 5, 6, 7, 8, 9, 10, 11, 34, 35, 41]);

/** The codes above this one are not annotations: they move the clock or modify the annotation before them. */
export const LAST_ANNOTATION_CODE = 58;
export const SKIP = 59;
export const NUM = 60;
export const SUB = 61;
export const CHN = 62;
export const AUX = 63;

/** Starts the text of the note that says how many ticks make a second. */
export const TIME_RESOLUTION = '## time resolution: ';
