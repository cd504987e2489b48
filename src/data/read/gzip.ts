import { InputError } from '../../support/errors.js';

/** Unpacks as it reads. The platform's own stream checks the file's checksum, which fflate does not. */
export async function* gunzip(
  pieces: AsyncIterator<Uint8Array>,
  name: string,
): AsyncGenerator<Uint8Array> {
  let sourceFault: { error: unknown } | undefined;
  const packed = new ReadableStream<BufferSource>({
    async pull(controller) {
      const next = await pieces.next().catch((error: unknown) => {
        sourceFault = { error };
        throw error;
      });
      if (next.done) controller.close();
      else controller.enqueue(next.value.slice());
    },
  });
  const reader = packed.pipeThrough(new DecompressionStream('gzip')).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch (cause) {
    if (sourceFault) throw sourceFault.error;
    throw new InputError(`${name} is compressed with gzip, but is damaged or cut short.`, {
      cause,
    });
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}
