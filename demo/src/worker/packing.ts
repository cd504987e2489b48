// A model has methods, so a result can only leave a worker, or be stored, with files in their place.
import type { CrossValidation, Fold, Model, TrainResult, ValidatedResult } from 'wowa-gpu';
import { fileOf, modelOf } from './models.js';

type Packed<Result> = Omit<Result, 'model' | 'front'> & { model: string };

export interface PackedResult extends Packed<Omit<ValidatedResult, 'validation'>> {
  validation?: Omit<CrossValidation, 'folds'> & { folds: Packed<Fold>[] };
}

export function pack({ validation, ...result }: ValidatedResult): PackedResult {
  return {
    ...withFile(result),
    validation: validation && { ...validation, folds: validation.folds.map(withFile) },
  };
}

export function unpack({ validation, ...result }: PackedResult): ValidatedResult {
  return {
    ...withModel(result),
    validation: validation && { ...validation, folds: validation.folds.map(withModel) },
  };
}

function withFile<Result extends TrainResult>(result: Result): Packed<Result> {
  const { model, front: _front, ...rest } = result;
  return { ...rest, model: fileOf(model) };
}

function withModel<Result extends { model: string }>(
  result: Result,
): Omit<Result, 'model'> & { model: Model } {
  return { ...result, model: modelOf(result.model) };
}
