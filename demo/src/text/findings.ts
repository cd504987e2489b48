import type { Finding } from 'wowa-gpu';
import { inPageWords } from './messages.js';

/** A button under a finding, and the options that it spreads over the user's. */
export interface FixButton {
  label: string;
  fix: Finding['fix'] & { group?: string; time?: string; foldColumn?: string };
}

/** What else a column that is no input may be good for, by the option that a remedy sets. */
const USES = {
  foldColumn: 'Use as the folds',
  group: 'Use as groups',
  time: 'Use as the time',
  weight: 'Use as row weights',
};

/** The library's own fix comes first. */
export function buttonsFor(finding: Finding): FixButton[] {
  const { remedies, fix } = finding;
  const own = Object.keys(fix).length > 0 ? [{ label: labelOf(finding), fix }] : [];
  const others = Object.entries(USES).flatMap(([option, label]) => {
    const remedy = remedies.find(({ options }) => option in options && !(option in fix));
    return remedy ? { label, fix: remedy.options } : [];
  });
  return [...own, ...others];
}

/** The message, with each piece of advice that a button carries out pointing at that button. */
export function adviceOf(finding: Finding): string {
  const buttons = buttonsFor(finding);
  return inPageWords(finding, {
    buttonFor: ({ options }) =>
      buttons.find(({ fix }) => Object.keys(options).every((key) => key in fix))?.label,
  });
}

function labelOf({ fix, column, applied }: Finding): string {
  if (fix.target !== undefined) return `Predict ${fix.target.replace(/^\d+$/, 'column $&')}`;
  if (fix.positive !== undefined) return `Take ${fix.positive} as positive`;
  if (fix.weight !== undefined) return USES.weight;
  if (fix.na) return applied ? 'Take it as it is' : 'Read it as missing';
  if (fix.ignore) return `Leave out ${column}`;
  return fix.columns ? `Keep ${column}` : 'Turn the inputs round';
}
