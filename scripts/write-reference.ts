import { readFileSync, writeFileSync } from 'node:fs';
import { referenceFiles } from './reference.js';

const files = await referenceFiles((path) => readFileSync(path, 'utf8'));
for (const [path, content] of Object.entries(files)) writeFileSync(path, content);
