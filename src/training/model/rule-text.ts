import * as v from 'valibot';
import { parseRuleText } from '../../models/rules/notation.js';
import { check } from '../../support/schema.js';
import { modelFromJson } from './file.js';
import { type Model, MODEL_FORMAT } from './model.js';

/** Makes a model of rules from their text, as `describe` gives it. `columns` names its inputs. */
export function parseRules(text: string, columns: readonly string[]): Model<'rules'> {
  check(
    v.object({ text: v.string(), columns: v.array(v.string()) }),
    { text, columns },
    'argument',
  );
  return modelFromJson({
    ...MODEL_FORMAT,
    ...parseRuleText(text, columns),
    columns,
  }) as Model<'rules'>;
}
