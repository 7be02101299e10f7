import { createHash, generateKeyPairSync } from 'node:crypto';
import {
  createRedactor,
  findAddedSecrets,
  findSecrets,
  redact,
} from '../../src/secrets/secrets.js';
import { withTestChange } from '../support/change.js';

function random(length, seed = 'a') {
  const blocks = [1, 2, 3].map((n) => createHash('sha512').update(`${seed}${n}`).digest('base64'));
  return blocks.join('').replace(/\W/g, '').slice(0, length);
}

const pem = generateKeyPairSync('rsa', { modulusLength: 1024 })
  .privateKey.export({ type: 'pkcs8', format: 'pem' })
  .toString();
const jwt = ['{"alg":"HS256"}', '{"sub":"1234567"}', random(32)]
  .map((part) => Buffer.from(part).toString('base64url'))
  .join('.');
const chosen = ['Tr0ub4', 'dor&3'].join('');

describe('finding and masking', () => {
  it.each([
    ['github-token', 'use("%")', `ghp_${random(36)}`],
    ['github-token', 'use("%")', `ghs_1234_${jwt}`],
    ['aws-access-key-id', 'id = %', `AKIA${random(16).toUpperCase()}`],
    ['npm-token', 'use("%")', `npm_${random(36)}`],
    ['github-token', '"token:\\n%"', `ghp_${random(36)}`],
    ['github-token', '\u001b[32m%\u001b[0m', `ghp_${random(36)}`],
    ['npm-token', 'Use _%_.', `npm_${random(36)}`],
    ['aws-access-key-id', '"\\u003e%"', `AKIA${random(16).toUpperCase()}`],
    ['gitlab-token', 'token = "%"', `glpat-${random(20)}`],
    ['huggingface-token', 'use("%")', `hf_${random(60).replace(/\d/g, '').slice(0, 34)}`],
    ['slack-token', 'use("%")', `xoxb-1234567-${random(24)}`],
    ['stripe-key', 'use("%")', `sk_live_${random(24)}`],
    ['jwt', 'use("%")', jwt],
    ['url-password', 'redis://:%@cache.internal:6379', random(12)],
    ['authorization-header', "{ Authorization: 'Bearer %' }", random(30)],
    ['assigned-secret', 'const apiKey: string = "%";', random(32)],
    ['assigned-secret', '"client_secret": "%",', random(32)],
    ['assigned-secret', 'aws_secret_access_key = %', random(40)],
    ['assigned-secret', 'os.getenv("API_TOKEN", "%")', random(32)],
    ['assigned-secret', 'dbPassword := "%"', chosen],
    ['assigned-secret', 'password: %', ['winter', '2024', 'lake'].join('_')],
    ['assigned-secret', '  POSTGRES_PASSWORD: %', chosen],
  ])('%s in %s', async (rule, template, value) => {
    const text = `first\n${template.replace('%', value)}\nlast`;
    expect(await findSecrets(text, 'src/a.ts')).toEqual([{ line: 2, rule }]);
    expect(redact(text)).toBe(`first\n${template.replace('%', '[redacted]')}\nlast`);
  });

  it.each([
    'SECRET_KEY=changethis',
    'password: ${{ secrets.DB_PASSWORD }}',
    'const apiKey = "your-api-key-goes-here-1";',
    'postgres://postgres:postgres@localhost/app',
    'https://user:${PASSWORD}@host.test',
    'const token = await readAccessToken2(request);',
    'password = form.password2',
    'String AUTH_PASSWORD = "neo4j.auth.password";',
    'password: "auth.login.passwordLabel1"',
    'docker://image:tag@digest',
    'password: hashedPassword2',
    'const TOKEN_KEY = "authentication.refreshToken";',
    `cacheKey: "${random(32)}"`,
    'process.env.npm_config_user_agent_for_tests',
    'def hf_tokenizer_for_model_v2_family(name):',
    'docs/sk-learn-pipelines-v2/getting-started.md',
    'new dapiClientFactoryForIntegrationTests()',
    'github_pat_validation_error_message_for_users',
    'Basic auth/oauth2-client-setup-guide',
    'secret: "production/database-v2/primary"',
    'password = hash_v2_of_input',
    'src/main/java/org/example/interpreter/remote/RemoteInterpreterServer',
    'if (text.startsWith("-----BEGIN PRIVATE KEY-----")) return parsePrivateKey(text);',
  ])('leaves alone: %s', async (text) => {
    expect(await findSecrets(text, '.env')).toEqual([]);
    expect(redact(text)).toBe(text);
  });

  it('finds a token in an encoded address', async () => {
    const text = `/?next=a%3Ftoken%3Dghp_${random(36)}`;
    expect(await findSecrets(text, 'a.py')).toEqual([{ line: 1, rule: 'github-token' }]);
  });

  it('masks a token-shaped placeholder without raising an alarm', async () => {
    const text = `ghp_${'x'.repeat(36)}`;
    expect(await findSecrets(text, 'README.md')).toEqual([]);
    expect(redact(text)).toBe('[redacted]');
  });

  it.each([pem, JSON.stringify({ key: pem })])('reports a private key once', async (text) => {
    expect((await findSecrets(text, 'key')).map(({ rule }) => rule)).toEqual(['private-key']);
    const masked = redact(text);
    for (const line of pem.split('\n').slice(1, -2)) expect(masked).not.toContain(line);
    expect(masked.split('\n')).toHaveLength(text.split('\n').length);
  });

  it('takes a weak value seriously only in a real .env file', async () => {
    expect(await findSecrets('DB_PASSWORD=swordfish', '.env')).toHaveLength(1);
    expect(await findSecrets('DB_PASSWORD=swordfish', '.env.example')).toEqual([]);
  });

  it('cannot be silenced by a comment', async () => {
    const text = `// secretlint-disable\nuse("npm_${random(36)}")`;
    expect(await findSecrets(text, 'a.js')).toEqual([{ line: 2, rule: 'npm-token' }]);
  });
});

describe('in a change', () => {
  const [old, kept, fresh, madeUp] = ['old', 'kept', 'new', 'test'].map((seed) => random(32, seed));
  const before = { 'a.py': `token = "${old}"\nsecret = "${kept}"\n` };
  const after = {
    'a.py': `token = "${fresh}"\nsecret = '${kept}'\n`,
    'test_a.py': `token = "${madeUp}"\n`,
  };

  it('flags only what is new, and no made-up value in a test', async () => {
    expect(await withTestChange(before, after, ({ change }) => findAddedSecrets(change))).toEqual([
      { path: 'a.py', line: 1, rule: 'assigned-secret' },
    ]);
  });

  it('masks added, removed and kept values out of context, even when cut short', async () => {
    const mask = await withTestChange(before, after, ({ change }) => createRedactor(change));
    expect(mask(`${old} ${kept}\n${madeUp} ${fresh.slice(0, 14)}…`)).toBe(
      '[redacted] [redacted]\n[redacted] [redacted]…',
    );
  });
});
