export { refusal } from '../../support/errors.js';
