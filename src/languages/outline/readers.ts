export { languageOf as readerFor } from '../languages.js';
