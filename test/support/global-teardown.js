import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

export default function tearDown() {
  const scratch = process.env.TEST_SCRATCH;
  const log = join(scratch, 'refused-connections');
  const refused = existsSync(log) ? readFileSync(log, 'utf8') : '';
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  if (refused) throw new Error(`Tests tried to connect beyond loopback:\n${refused}`);
}
