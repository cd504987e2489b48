import { render } from 'preact';
import { App } from './panels/app.js';
import { findDevice } from './state/device.js';
import { restoreSession } from './state/session.js';

render(<App />, document.body);
void findDevice();
void restoreSession();
