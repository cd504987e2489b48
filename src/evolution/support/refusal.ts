import { InputError } from '../../support/errors.js';

/** An option that is well formed but makes no sense where it stands. `reason` ends the sentence. */
export function refusal(key: string, reason: string): InputError {
  return new InputError(`The option "${key}" ${reason}.`);
}
