import { expect, it } from 'vitest';
import { inspectColumns, readTable } from 'wowa-gpu';
import { adviceOf, buttonsFor } from '../../demo/src/text/findings.js';
import { shortCell } from '../../demo/src/text/format.js';
import { inPageWords, messageOf } from '../../demo/src/text/messages.js';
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
  expect(buttonsFor(fold)).toEqual([
    { label: 'Keep fold', fix: { columns: ['a', 'fold'] } },
    { label: 'Use as the folds', fix: { foldColumn: 'fold' } },
  ]);
  expect(adviceOf(fold)).toMatch(/keep it, press “Keep fold”.*folds, press “Use as the folds”/);

  const turned = await findingOf('p,label', (row, label) => [
    label ? `1e-${row + 5}` : (row + 1) / 41,
    label,
  ]);
  const advice = adviceOf(turned);
  expect(advice).toContain('turn the inputs round, press “Turn the inputs round”');
  expect(advice).toContain('set “Positive class” to "0"');
});

it("does not take the user's text for advice", async () => {
  const name = 'the option "group"';
  const lines = Array.from({ length: 40 }, (_, row) => `${row % 4},${(row * 7) % 9},${row % 2}`);
  const file = new TextEncoder().encode(['"the option ""group""",a,y', ...lines].join('\n'));
  const [fold] = inspectColumns(await readTable(file));
  const quoted = JSON.stringify(name);
  expect(buttonsFor(fold).map(({ label }) => label)).toEqual([
    `Leave out ${name}`,
    'Use as the folds',
  ]);
  expect(adviceOf(fold)).toContain(`The input ${quoted} looks like fold numbers`);
  expect(adviceOf(fold)).toContain(`press “Leave out ${name}”`);

  const refused = await readTable(file, { name, sheet: 'a' }).catch((error) => error);
  expect(messageOf(refused)).toBe(`${name} is not a workbook, so “Sheet” does not apply.`);
});

it('shortens long fractions, and leaves ids and quoted cells whole', () => {
  const cells = ['0.30000000000000004', '1.2345678912e-30', '12345678901234567', '0.1250'];
  expect(cells.map(shortCell)).toEqual(['0.3', '1.23457e-30', '12345678901234567', '0.1250']);
  expect(inPageWords({ parts: ['"0.12345678912" got ', 1 / 3, '.'] })).toBe(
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
