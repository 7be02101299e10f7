// Reads a JSON list of diagrams and prints, for each, null or Mermaid's complaint.
// It is a program of its own because Mermaid does not load inside jest.
import { json } from 'node:stream/consumers';
import { JSDOM } from 'jsdom';

const { window } = new JSDOM('');
Object.assign(globalThis, { window, document: window.document });
const { default: mermaid } = await import('mermaid');

const complaints = [];
for (const source of await json(process.stdin)) {
  complaints.push(await mermaid.parse(source).then(() => null, String));
}
console.log(JSON.stringify(complaints));
