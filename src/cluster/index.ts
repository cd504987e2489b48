export type { ClusterOptions } from './options.js';
export { crossValidate, train, trainAndValidate } from './train.js';
export { runWorker, type WorkerOptions } from './worker.js';
