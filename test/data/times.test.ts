import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readTimes } from '../../src/data/table/times.js';
import { read } from '../support/tables.js';

async function timesOf(cells, onNotice?) {
  const table = await read(`when,y\n${cells.map((cell) => `"${cell}",1\n`).join('')}`, {
    header: true,
  });
  return [...readTimes(table, table.columns[0], onNotice)];
}
const utc = (text) => Date.parse(text.length > 10 ? `${text}Z` : text);

describe('a column of times', () => {
  it.each([
    ...[
      '2024-01-31',
      '2024/1/31',
      '2024.01.31',
      '31.01.2024',
      '31. 1. 2024',
      '31.01.24',
      '1/31/2024',
      '1/31/24',
      '31/01/2024',
      '31-01-2024',
      '31-Jan-2024',
      '31-JAN-24',
      '31JAN2024',
      'Jan 31, 2024',
      'Jan. 31 2024',
      'Wednesday, January 31st, 2024',
      '31st of January 2024',
      '2024-Jan-31',
      '31. Januar 2024',
      '31 janv. 2024',
      '31 de enero de 2024',
      '2024年1月31日',
      '2024-W05-3',
      '1/31/24 12:00 AM',
    ].map((cell) => [cell, '2024-01-31']),
    ...[
      '2024-01-31T15:05',
      '2024-01-31 15:05:00',
      '2024-01-31T15:05:00.000Z',
      '2024-01-31T16:05:00+01:00',
      '2024-01-31 09:35-0530',
      '2024-02-01 00:05:00+09',
      '20240131T150500Z',
      '20240131_1505',
      '1/31/24 3:05 PM',
      '1/31/2024, 3:05:00\u202fp.m.',
      '31.01.2024 15:05',
      'Wed, 31 Jan 2024 10:05:00 EST',
      'Wed Jan 31 15:05:00 UTC 2024',
      '31/Jan/2024:16:05:00 +0100',
      '31JAN2024:15:05:00',
      'January 31, 2024 at 3:05pm',
      'Wed Jan 31 2024 16:05:00 GMT+0100 (Central European Standard Time)',
      '2024-01-31 16:05:00 +0100 CET',
      '2024-01-31T16:05+01:00[Europe/Paris]',
    ].map((cell) => [cell, '2024-01-31T15:05']),
    ...['2024-04', '04/2024', 'April 2024', 'Apr-24', '2024 Q2', 'Q2-2024', '2024-W14'].map(
      (cell) => [cell, '2024-04-01'],
    ),
    ['2024-01-31 15:05:07,25', '2024-01-31T15:05:07.250'],
    ['Sept 3, 2024 12 pm', '2024-09-03T12:00'],
    ['15:05 31 August 2024', '2024-08-31T15:05'],
    ['29 März 2024', '2024-03-29'],
    ['15:05', '1970-01-01T15:05'],
  ])('reads %s', async (cell, moment) => {
    expect(await timesOf([cell])).toEqual([utc(moment)]);
  });

  it.each(['en-US', 'en-GB', 'de-DE', 'fr-FR', 'nl-NL', 'sv-SE', 'ja-JP'])(
    'reads back what Intl writes for %s',
    async (locale) => {
      const minutes = fc.array(fc.integer({ min: 14e6, max: 30e6 }), { maxLength: 20 });
      const style = fc.constantFrom('short', 'medium');
      const property = fc.asyncProperty(minutes, style, async (drawn, dateStyle) => {
        const moments = [utc('1999-12-31'), ...drawn.map((minute) => 60_000 * minute)];
        const format = new Intl.DateTimeFormat(locale, {
          dateStyle,
          timeStyle: 'short',
          timeZone: 'UTC',
        });
        expect(await timesOf(moments.map((moment) => format.format(moment)))).toEqual(moments);
      });
      await fc.assert(property, { seed: 1, numRuns: 15 });
    },
  );

  it.each([
    [
      ['01/02/2024', '13/02/2024'],
      ['2024-02-01', '2024-02-13'],
    ],
    [
      ['01/02/2024', '02/13/2024'],
      ['2024-01-02', '2024-02-13'],
    ],
    [
      ['12/31/99', '1/1/00'],
      ['1999-12-31', '2000-01-01'],
    ],
    [
      ['12/31/49', '1/1/50'],
      ['1949-12-31', '1950-01-01'],
    ],
    [
      ['99/12/31', '00/01/02'],
      ['1999-12-31', '2000-01-02'],
    ],
    [
      ['31012024', '01022024'],
      ['2024-01-31', '2024-02-01'],
    ],
    [
      ['12.2019', '01.2020'],
      ['2019-12-01', '2020-01-01'],
    ],
    [
      ['2024-01-30', '45322.5', '20240201'],
      ['2024-01-30', '2024-01-31T12:00', '2024-02-01'],
    ],
    [
      ['1706745600', '1706659200000'],
      ['2024-02-01', '2024-01-31'],
    ],
  ])('lets the whole of %j settle its meaning', async (cells, moments) => {
    expect(await timesOf(cells)).toEqual(moments.map(utc));
  });

  it.each([
    [[3, -1, 2.5]],
    [[20120112, 20111201]],
    [[45322.25, 45000]],
    [[1.2, 2.2]],
    [[2023, 2024]],
  ])('keeps the numbers %j, which are in the order of time', async (numbers) =>
    expect(await timesOf(numbers)).toEqual(numbers),
  );

  it.each([
    [['01.02.2024', '02.01.2024'], 'Dates with points are read with the day first.'],
    [['2/1/2024', '3/1/2024', '1/1/2025'], 'The rows are in the same order either way.'],
    [['2024-01-31 10:00', '2024-01-31 10:00+02:00'], 'Such times count as UTC.'],
  ])('says what it assumes of %j', async (cells, notice) => {
    const notices: string[] = [];
    await timesOf(cells, (message) => notices.push(message));
    expect(notices).toEqual([expect.stringContaining(notice)]);
    expect(notices[0]).toContain('f, line 2, column "when"');
  });

  it.each([
    [
      ['01/01/2024', '01/02/2024', '02/01/2024'],
      3,
      '"01/02/2024" could be 2024-02-01 or 2024-01-02, and no other row settles it. Write',
    ],
    [['24/01/31', '24/02/01'], 2, '"24/01/31" could be 2031-01-24 or 2024-01-31'],
    [
      ['13/01/2024', '01/13/2024'],
      3,
      '"01/13/2024" does not have its day, month and year in the order of "13/01/2024" in line 2',
    ],
    [['2024-01-31', '2023-02-29'], 3, '"2023-02-29" is not a whole date that exists'],
    [['2024-01-31 25:00'], 2, '"2024-01-31 25:00" is not'],
    [['1/31/24 13:00 PM'], 2, '"1/31/24 13:00 PM" is not'],
    [['Jan 24'], 2, '"Jan 24" is not'],
    [['1 jui 2024'], 2, '"1 jui 2024" is not'],
    [['soon'], 2, '"soon" is not'],
    [['2024-01-31', 'NA'], 3, 'the time is missing'],
    [['2024-01-31', '7'], 3, '"7" is a plain number, but "2024-01-31" in line 2 is not'],
    [['2024-01-31', '15:05'], 3, '"15:05" has no date'],
    [
      ['2024-01-31 10:00Z', '2024-01-31 10:00 IST'],
      3,
      '"2024-01-31 10:00 IST" is in the unknown time zone IST',
    ],
  ])('refuses %j, and names the place', async (cells, line, cause) => {
    await expect(timesOf(cells)).rejects.toThrow(`f, line ${line}, column "when": ${cause}`);
  });
});
