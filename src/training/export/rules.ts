import type { Condition, RulesParameters } from '../../models/rules/spec.js';
import type { Merge } from './plan.js';
import { double, inputsSideBySide, literal, step } from './sql-text.js';
import { inputValue, SYNTAX } from './syntax.js';
import { lines } from './text.js';

const ABOUT = 'The first rule that a row meets gives its score.';

export function rulesMerge({ rules, otherwise }: RulesParameters, names: string[]): Merge {
  const used = [...names.keys()].filter((place) =>
    rules.some(({ when }) => when.some(({ input }) => input === place)),
  );
  return {
    used,
    script(language) {
      const syntax = SYNTAX[language];
      const test = ({ input, is, threshold }: Condition): string =>
        `${inputValue(syntax, names[input])} ${is} ${syntax.number(threshold)}`;
      const statements = rules.map(({ when, score }) =>
        syntax.returnIf(when.map(test).join(` ${syntax.and} `), syntax.number(score)),
      );
      return lines(
        syntax.comment(ABOUT),
        syntax.define('merge', ['x'], syntax.number(otherwise), statements),
      );
    },
    sql() {
      const test = ({ input, is, threshold }: Condition): string =>
        `x${input + 1} ${is} ${literal(threshold)}`;
      const cases = rules.map(
        ({ when, score }) => `  WHEN ${when.map(test).join(' AND ')} THEN ${literal(score)}`,
      );
      const score =
        rules.length > 0
          ? lines('CASE', ...cases, `  ELSE ${double(otherwise)}`, 'END')
          : double(otherwise);
      const merged = step('merged AS', `SELECT ${score} AS score FROM inputs`);
      return { constants: [], steps: [inputsSideBySide(used), lines(`-- ${ABOUT}`, merged)] };
    },
  };
}
