import { findName } from '../../data/table/names.js';
import { InputError, quote } from '../../support/errors.js';
import { nameInText, NUMBER } from '../text.js';
import type { Condition, Rule, RulesParameters } from './spec.js';

const RESERVED = ['and', 'otherwise'];
// A name in quotes, a line's end, a sign, or a word. A minus belongs to a word unless it starts `->`.
const TOKEN = /"(?:[^"\\\n]|\\.)*"|[\n;]|[<>]=?|->|[→≤]|(?:[^\s;<>→≤-]|-(?!>))+/g;

export function formatCondition(column: string, sign: string, limit: number): string {
  return `${nameInText(column, RESERVED)} ${sign} ${limit}`;
}

export function formatRules(
  { rules, otherwise }: RulesParameters,
  columns: readonly string[],
  condition = ({ input, is, threshold }: Condition): string =>
    formatCondition(columns[input], is, threshold),
): string[] {
  return [
    ...rules.map(({ when, score }) => `${when.map(condition).join(' and ')} → ${score}`),
    `otherwise → ${otherwise}`,
  ];
}

/** The reverse of `formatRules`. A rule ends with its line or at a `;`, and `->` may stand for `→`. */
export function parseRuleText(text: string, columns: readonly string[]): RulesParameters {
  const tokens = text.match(TOKEN) ?? [];
  let next = 0;

  function refuse(wanted: string): never {
    const line = 1 + tokens.slice(0, next).filter((token) => token === '\n').length;
    const found = (tokens[next] ?? '\n') === '\n' ? 'ends' : `has ${quote(tokens[next])}`;
    throw new InputError(`Line ${line} of the rules ${found} where ${wanted} should be.`);
  }

  function take(...words: string[]): boolean {
    const found = words.includes(tokens[next]);
    if (found) next++;
    return found;
  }

  function number(): number {
    if (!NUMBER.test(tokens[next]) || !Number.isFinite(Number(tokens[next]))) refuse('a number');
    return Number(tokens[next++]);
  }

  function name(): string {
    const token = tokens[next] ?? '\n';
    if (/^(?:[\n;<>→≤]|->)/.test(token)) refuse('a column or "otherwise"');
    try {
      return token.startsWith('"') ? JSON.parse(token) : token;
    } catch {
      return refuse('a name in quotes');
    }
  }

  function condition(): Condition {
    const input = findName(columns, name(), 'The model');
    next++;
    const is = take('>') ? '>' : take('<=', '≤') ? '<=' : refuse('> or <=');
    return { input, is, threshold: number() };
  }

  function score(): number {
    if (!take('→', '->')) refuse('→');
    const value = number();
    if (next < tokens.length && !take('\n', ';')) refuse('the end of the rule');
    while (take('\n', ';'));
    return value;
  }

  const rules: Rule[] = [];
  while (take('\n', ';'));
  while (!take('otherwise')) {
    const when = [condition()];
    while (take('and')) when.push(condition());
    rules.push({ when, score: score() });
  }
  const otherwise = score();
  if (next < tokens.length) refuse('the end of the text');
  return { kind: 'rules', rules, otherwise };
}
