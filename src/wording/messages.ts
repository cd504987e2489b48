// What a front end needs to put a notice in its own words, and to build messages of its own.
export { explained } from '../support/errors.js';
export { capitalised, type Dialect, option, phrase, wordOut } from '../support/phrases.js';
