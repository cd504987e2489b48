import { expect, it } from 'vitest';
import { inspectColumns, readTable } from 'wowa-gpu';
import { adviceOf, remediesFor } from '../../demo/src/text/findings.js';
import { shortCell } from '../../demo/src/text/format.js';
import { inPageWords } from '../../demo/src/text/messages.js';
import { decimal, share } from '../../demo/src/text/parse.js';

async function findingOf(header, cellsOf, options) {
  const lines = Array.from({ length: 40 }, (_, row) => cellsOf(row, Number(row % 5 < 2)).join());
  const table = await readTable(new TextEncoder().encode([header, ...lines].join('\n')));
  return inspectColumns(table, options)[0];
}

it('points each piece of advice at the button that carries it out, and no other', async () => {
  const fold = await findingOf('fold,a,label', (row, label) => [row % 4, label + row / 9, label], {
    auto: true,
  });
  expect(remediesFor(fold)).toEqual([
    { label: 'Keep fold', fix: { columns: ['a', 'fold'] } },
    { label: 'Use as the folds', fix: { foldColumn: 'fold' } },
  ]);
  expect(adviceOf(fold)).toMatch(/keep it, press “Keep fold”.*folds, press “Use as the folds”/);

  const turned = await findingOf('p,label', (row, label) => [
    label ? `1e-${row + 5}` : (row + 1) / 41,
    label,
  ]);
  const advice = inPageWords(adviceOf(turned));
  expect(advice).toContain('turn the inputs round, press “Turn the inputs round”');
  expect(advice).toContain('set “Positive class” to "0"');
});

it('shortens long fractions, and leaves ids and quoted cells whole', () => {
  const cells = ['0.30000000000000004', '1.2345678912e-30', '12345678901234567', '0.1250'];
  expect(cells.map(shortCell)).toEqual(['0.3', '1.23457e-30', '12345678901234567', '0.1250']);
  expect(inPageWords('"0.12345678912" got 0.3333333333333333.')).toBe(
    '"0.12345678912" got 0.333333.',
  );
});

it('reads a percentage as people type it, and refuses what could mean two things', () => {
  expect(['7', '0,1', '1.5 %', '101', '', 'x'].map(share)).toEqual([
    0.07,
    0.001,
    0.015,
    NaN,
    NaN,
    NaN,
  ]);
  expect(decimal('1,000')).toBeNaN();
});
