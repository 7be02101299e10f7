// npx tsx bench/app-soak.ts [POSTGRES_URL] [--seed N]
// With the address of a PostgreSQL server, it makes and drops a database there.
import { parseArgs } from 'node:util';
import { createDatabase } from '../test/support/app/postgres.js';
import { soak } from '../test/support/app/soak.js';
import setUp from '../test/support/global-setup.js';
import tearDown from '../test/support/global-teardown.js';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: 'string', default: '1' } },
});

setUp();
const database = positionals[0] ? await createDatabase(positionals[0]) : undefined;
try {
  const began = Date.now();
  const result = await soak({
    pulls: 50,
    deliveries: 500,
    kills: 10,
    faultEvery: 20,
    seconds: 900,
    seed: Number(values.seed),
    databaseUrl: database?.url,
  });
  console.log({ ...result, seconds: Math.round((Date.now() - began) / 1000) });
  process.exitCode = result.problems.length > 0 ? 1 : 0;
} finally {
  await database?.drop();
  tearDown();
}
