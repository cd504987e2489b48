import type { Finding } from 'wowa-gpu';

/** A button under a finding, and the options that it spreads over the user's. */
export interface Remedy {
  label: string;
  fix: Finding['fix'] & { group?: string; time?: string; foldColumn?: string };
}

/** What else a column that is no input may be good for, by the option that its message names. */
const USES = {
  foldColumn: 'Use as the folds',
  group: 'Use as groups',
  time: 'Use as the time',
  weight: 'Use as row weights',
};

const VALUE = String.raw`"(?:[^"\\]|\\.)*"`;

/** The library's own fix comes first. */
export function remediesFor(finding: Finding): Remedy[] {
  const { message, column, fix } = finding;
  const own = Object.keys(fix).length > 0 ? [{ label: labelOf(finding), fix }] : [];
  const others = Object.entries(USES)
    .filter(([option]) => message.includes(`the option "${option}"`) && !(option in fix))
    .map(([option, label]) => ({ label, fix: { [option]: column } }));
  return [...own, ...others];
}

/** The message, with each piece of advice that a button carries out pointing at that button. */
export function adviceOf(finding: Finding): string {
  return remediesFor(finding).reduce((message, { label, fix }) => {
    const option = `the option "(?:${Object.keys(fix).join('|')})"`;
    const setting = `${option} to ${VALUE}`;
    const advice = new RegExp(
      `set ${setting}(?: and ${setting})*|(?:use|name (?:it|the inputs) with) ${option}`,
    );
    return message.replace(advice, () => `press “${label}”`);
  }, finding.message);
}

function labelOf({ fix, column, applied }: Finding): string {
  if (fix.target !== undefined) return `Predict ${fix.target.replace(/^\d+$/, 'column $&')}`;
  if (fix.positive !== undefined) return `Take ${fix.positive} as positive`;
  if (fix.weight !== undefined) return USES.weight;
  if (fix.na) return applied ? 'Take it as it is' : 'Read it as missing';
  if (fix.ignore) return `Leave out ${column}`;
  return fix.columns ? `Keep ${column}` : 'Turn the inputs round';
}
