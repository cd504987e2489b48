import { type TransferHandler, transferHandlers } from 'comlink';
import { InputError, TrainingError } from 'wowa-gpu';

/** Comlink sends only an error's name, message and stack, and the page words an error from its notice. */
export function sendNoticesWithErrors(): void {
  const plain = transferHandlers.get('throw') as TransferHandler<
    { value: unknown },
    { value: object }
  >;
  transferHandlers.set('throw', {
    ...plain,
    serialize(thrown: { value: unknown }) {
      const [sent, transfers] = plain.serialize(thrown);
      const error = thrown.value instanceof TrainingError ? thrown.value.cause : thrown.value;
      if (error instanceof InputError) Object.assign(sent.value, { notice: error.notice });
      return [sent, transfers];
    },
  });
}
