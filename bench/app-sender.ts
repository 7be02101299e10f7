// The load of app-intake.ts, in a process of its own so that the stand-in GitHub cannot delay it.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { deliveryHeaders } from '../test/support/app/registered-app.js';

const [{ url, secret, bodies, rate, seconds }] = await once(process, 'message');

/** Measured from when it was due, so that a stall counts against every delivery that it held up. */
async function send(body: string, due: number) {
  const headers = deliveryHeaders(secret, 'pull_request', body);
  const status = await fetch(url, { method: 'POST', headers, body })
    .then((response) => response.text().then(() => response.status))
    .catch(() => 0);
  return { status, ms: performance.now() - due };
}

// The first request loads Node's HTTP client, which is not the server's time.
await fetch(new URL('/healthz', url)).then((response) => response.text());

const start = performance.now();
const answers = [];
for (let index = 0; index < rate * seconds; index++) {
  const due = start + (index * 1000) / rate;
  await sleep(Math.max(0, due - performance.now()));
  answers.push(send(bodies[index % bodies.length], due));
}
process.send?.(await Promise.all(answers), () => process.disconnect());
