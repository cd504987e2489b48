import { hasLearnedTerms, termsOf } from '../../data/preparation/terms.js';
import { kindOf } from '../../models/kinds.js';
import { phpWeights, type PhpWeights } from '../../models/wowa/php.js';
import { InputError } from '../../support/errors.js';
import type { Model } from './model.js';

/** A WOWA model for the PHP packages webd/aggregation and wowa-training. Inputs keep their order. */
export function exportToPhp(model: Model): PhpWeights {
  const weights = kindOf(model).weights?.(model);
  if (!weights) {
    throw new InputError(`PHP's packages take WOWA models, and this is of the kind ${model.kind}.`);
  }
  if (termsOf(model).some((it) => it.shape !== 'steps' || it.scaling || it.mirror !== undefined)) {
    const does = hasLearnedTerms(model)
      ? 'takes its inputs through learned curves, categories or pairs'
      : 'scales or inverts its inputs';
    throw new InputError(
      `This model ${does}, which PHP's operator cannot do. ` +
        'Train it on the values that PHP will be given, or export it as code, with --to php or exportCode.',
    );
  }
  return phpWeights(weights);
}
