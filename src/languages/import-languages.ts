export { importLanguageOf } from './languages.js';
