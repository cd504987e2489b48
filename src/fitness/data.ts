import type { DeviceArray, DeviceData } from '../backends/gpu/user-wgsl/device-data.js';
import { describeValue, InputError, quote } from '../support/errors.js';

/** Arrays by name. WGSL reads floats as f32, signed numbers as i32, and unsigned ones as u32. */
export type FitnessData = Readonly<
  Record<
    string,
    | Float32Array
    | Int32Array
    | Uint32Array
    | Int16Array
    | Uint16Array
    | Int8Array
    | Uint8Array
    | Uint8ClampedArray
  >
>;

const IDENTIFIER = /^[A-Za-z_]\w*$/;

/** Checks the data, and widens its arrays to 32 bits. None is rounded, so a twin reads the same. */
export function deviceData(data: FitnessData): DeviceData {
  const entries = Object.entries(data).map(([name, array]) => {
    const refuse = (reason: string): InputError =>
      new InputError(`The data ${quote(name)} ${reason}.`);
    if (!IDENTIFIER.test(name)) {
      throw refuse('needs a name of the letters A to Z, digits and _, with no digit first');
    }
    const wide = widened(array);
    if (!wide) {
      const given: unknown = array;
      const found = ArrayBuffer.isView(given)
        ? `a ${given.constructor.name}`
        : describeValue(given);
      throw refuse(
        `must be a Float32Array, an Int32Array or a Uint32Array, not ${found}. ` +
          'Float32Array.from(numbers) makes one',
      );
    }
    if (wide.length === 0) throw refuse('is empty, and WGSL has no empty arrays');
    return [name, wide] as const;
  });
  return Object.fromEntries(entries);
}

function widened(array: FitnessData[string]): DeviceArray | undefined {
  const isOneOf = (...types: (new () => unknown)[]): boolean =>
    types.some((type) => array instanceof type);
  if (isOneOf(Float32Array, Int32Array, Uint32Array)) return array as DeviceArray;
  if (isOneOf(Int16Array, Int8Array)) return new Int32Array(array);
  return isOneOf(Uint16Array, Uint8Array, Uint8ClampedArray) ? new Uint32Array(array) : undefined;
}
