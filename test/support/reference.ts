import { readFileSync } from 'node:fs';

function readLines(name) {
  const lines = readFileSync(`test/fixtures/${name}.jsonl`, 'utf8').trim().split('\n');
  return lines.map((line) => JSON.parse(line));
}

/** Scores from the PHP package webd/aggregation, the CRAN package wowa, and the formulas' limits. */
export const referenceScores = readLines('wowa-scores');

/** What scikit-learn measures on some scores, with several kinds of weights. See scripts/. */
export const referenceMeasures = readLines('scikit-learn-metrics');

/** The example that wowa-training documents. */
export const documented = {
  data: [
    [0.1, 0.2, 0.3, 0.4],
    [0.1, 0.8, 0.3, 0.4],
    [0.2, 0.6, 0.3, 0.4],
    [0.1, 0.2, 0.5, 0.8],
    [0.5, 0.1, 0.2, 0.3],
    [0.1, 0.1, 0.1, 0.1],
  ],
  expected: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6],
  w: [0.31568310640557, 0.37517587135019, 0.23165073663557, 0.077490285608666],
  p: [0.67852325915809, 0.0083157109614166, 0.082353710617992, 0.2308073192625],
  distance: 0.51636277259465,
  bestDistance: 0.514577,
};
