import { expose } from 'comlink';
import { compareBackends, listDevices } from 'wowa-gpu';
import { sendNoticesWithErrors } from './errors.js';
import { openModel } from './models.js';
import { Sheet } from './sheet.js';
import { WatchedRun } from './trainer.js';

const service = {
  sheet: new Sheet(),
  trainer: new WatchedRun(),
  compareBackends,
  listDevices,
  openModel,
};

/** All the heavy work of the page. Each file and each run gets a worker of its own. */
export type Service = typeof service;

sendNoticesWithErrors();
expose(service);
