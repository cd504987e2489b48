import type { Finding } from 'wowa-gpu';

/** A button under a finding, and the options that it spreads over the user's. */
export interface Remedy {
  label: string;
  fix: Finding['fix'] & { group?: string; time?: string; foldColumn?: string };
}

/** What else a column that is no input may be good for. */
const USES: Partial<Record<Finding['kind'], [option: keyof Remedy['fix'], label: string]>> = {
  fold: ['foldColumn', 'Use as the folds'],
  identifier: ['group', 'Use as groups'],
  time: ['time', 'Use as the time'],
  weight: ['weight', 'Use as row weights'],
};

/** The library's own fix comes first. */
export function remediesFor(finding: Finding): Remedy[] {
  const { kind, column, fix } = finding;
  const own = Object.keys(fix).length > 0 ? [{ label: labelOf(finding), fix }] : [];
  const [option, label] = USES[kind] ?? [];
  return option && label && !(option in fix) ? [...own, { label, fix: { [option]: column } }] : own;
}

/** The message, with the advice that the button carries out pointing at that button. */
export function adviceOf(finding: Finding): string {
  const setting = String.raw`the option "\w+" to "(?:[^"\\]|\\.)*"`;
  const advice = new RegExp(
    `set ${setting}(?: and ${setting})*|name the inputs with the option "columns"`,
  );
  return finding.message.replace(advice, () => `press “${labelOf(finding)}”`);
}

function labelOf({ fix, column, applied }: Finding): string {
  if (fix.target !== undefined) return `Predict ${fix.target}`;
  if (fix.positive !== undefined) return `Take ${fix.positive} as positive`;
  if (fix.weight !== undefined) return 'Use as row weights';
  if (fix.na) return applied ? 'Take it as it is' : 'Read it as missing';
  if (fix.ignore) return `Leave out ${column}`;
  return fix.columns ? `Keep ${column}` : 'Turn the inputs round';
}
