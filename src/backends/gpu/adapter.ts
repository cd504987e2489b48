import { platform } from '#platform';
import type { Adapter } from '../backend.js';

export const REQUESTS: GPURequestAdapterOptions[] = [
  { powerPreference: 'high-performance' },
  { powerPreference: 'low-power' },
];

/** A fresh adapter, since each gives only one device. Without any, the error says how to get one. */
export async function findAdapter(request = REQUESTS[0]): Promise<GPUAdapter> {
  const adapter = await platform.requestAdapter(request);
  if (adapter) return adapter;
  throw new Error(`No WebGPU adapter was found. ${platform.adapterHelp}`);
}

export function describeAdapter({ info }: GPUAdapter): Adapter {
  // Dawn's `device` is the product's name as an identifier, and its `description` the driver.
  const product =
    info.isFallbackAdapter && info.description ? '' : info.device.replaceAll('-', ' ');
  const name = [product.trim(), info.description].filter(Boolean).join(', ');
  return {
    // Browsers often withhold both.
    name: name || `${info.vendor} ${info.architecture}`.trim() || 'unnamed adapter',
    // The field is a late addition to WebGPU, which earlier browsers lack.
    software: info.isFallbackAdapter ?? false,
  };
}
