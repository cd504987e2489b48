import { render } from 'preact';
import { ignoreRepeatedPresses } from './controls/presses.js';
import { App } from './panels/app.js';
import { findDevice } from './state/device.js';
import { followTheModel } from './state/opening.js';
import { restoreSession } from './state/session.js';

render(<App />, document.body);
ignoreRepeatedPresses();
followTheModel();
void findDevice();
void restoreSession();
