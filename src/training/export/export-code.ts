import * as v from 'valibot';
import { termNames } from '../../data/preparation/terms.js';
import { kindOf, type ModelKind } from '../../models/kinds.js';
import { InputError } from '../../support/errors.js';
import { check, oneOf } from '../../support/schema.js';
import type { Model } from '../model/model.js';
import { formulaMerge } from './formula.js';
import { writeJavaScript } from './javascript.js';
import { writePhp } from './php.js';
import { type Language, type Merge, type Plan, planOf } from './plan.js';
import { writePython } from './python.js';
import { rulesMerge } from './rules.js';
import { writeSql } from './sql.js';
import { wowaMerge } from './wowa.js';

const WRITERS: Record<Language, (plan: Plan) => string> = {
  js: writeJavaScript,
  python: writePython,
  sql: writeSql,
  php: writePhp,
};

const MERGES: { [Kind in ModelKind]: (model: Model<Kind>, names: string[]) => Merge } = {
  wowa: wowaMerge,
  tree: formulaMerge,
  rules: rulesMerge,
  custom() {
    throw new InputError(
      'A model written in WGSL cannot be exported, since only a GPU runs its code. ' +
        'WOWA models, formulas and rules can.',
    );
  },
};

/** The model as one source file with no dependencies, which gives the scores of `predict`. */
export function exportCode(model: Model, language: Language): string {
  const schema = v.object({ language: oneOf(Object.keys(WRITERS) as Language[]) });
  const write = WRITERS[check(schema, { language }, 'argument').language];
  const mergeOf = MERGES[model.kind] as (model: Model, names: string[]) => Merge;
  const plan = planOf(model, kindOf(model).title, mergeOf(model, termNames(model)));
  return `${write(plan)}\n`;
}
