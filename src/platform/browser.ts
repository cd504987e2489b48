import type { Platform } from './platform.js';

export const platform: Platform = {
  mayHaveGpu: () => true,
  async requestAdapter(options) {
    if (navigator.gpu) return navigator.gpu.requestAdapter(options);
    const cause = isSecureContext
      ? 'This browser does not offer WebGPU.'
      : 'WebGPU needs a page that is served over HTTPS or from localhost.';
    throw new Error(`${cause} ${platform.adapterHelp}`);
  },
  waitForGpu: (pending) => pending,
  pollsGpuSlowly: globalThis.navigator?.userAgent?.includes('Firefox/') ?? false,
  cores: () => navigator.hardwareConcurrency,
  addressSpaceLeft: () => Infinity,
  async startThread(script, onError) {
    const blob = new Blob([script, '\nworker.serve(self);'], { type: 'text/javascript' });
    const url = URL.createObjectURL(blob);
    const thread = new Worker(url);
    thread.onerror = ({ message }) =>
      onError(new Error(message || 'the page does not allow blob: workers'));
    return {
      endpoint: thread,
      hold() {},
      stop() {
        thread.terminate();
        URL.revokeObjectURL(url);
      },
    };
  },
  adapterHelp:
    'Use a current Chrome, Edge, Safari or Firefox with hardware acceleration turned on, ' +
    'or use the cpu backend.',
};
