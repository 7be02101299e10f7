import { statementsOf, surfacesOf } from '../support/surfaces.js';

describe('environment variables', () => {
  it('finds reads, defaults and requirements in five languages', async () => {
    const files = {
      'a.go':
        'package a\nconst key = "GO_A"\ntype C struct { P int `env:"GO_B,required"` }\nvar a = os.Getenv(key)',
      'a.java': 'class A { String a = System.getenv().getOrDefault("JAVA_A", "x"); }',
      'a.py': 'a = os.environ["PY_A"]\nb = os.getenv("PY_B", "8")\nos.environ["WRITTEN"] = "1"\n',
      'a.rs': 'fn a() { env::var("RS_A").expect("set"); std::env::var("RS_B").ok(); }',
      'a.ts': `const { JS_A = 'a' } = process.env; const port = Number(process.env.JS_B) || 80;
        const key = process.env['JS_C']; if (!key) throw new Error(); // process.env.COMMENT
        process.env.NODE_ENV; process.env.DB_PASSWORD ?? 'hunter';`,
    };
    const required = 'is a new required environment variable with no default [breaking]';
    expect(await statementsOf('env', {}, files)).toEqual([
      'GO_A is a new environment variable',
      `GO_B ${required}`,
      'JAVA_A is a new environment variable that defaults to `x`',
      `PY_A ${required}`,
      'PY_B is a new environment variable that defaults to `8`',
      `RS_A ${required}`,
      'RS_B is a new environment variable',
      'JS_A is a new environment variable that defaults to `a`',
      'JS_B is a new environment variable that defaults to `80`',
      `JS_C ${required}`,
      'DB_PASSWORD is a new environment variable that defaults to `[redacted]`',
    ]);
  });

  it('judges added and removed against the whole repository', async () => {
    const before = {
      'a.js': 'use(process.env.SHARED, process.env.GONE, process.env.IN_SHELL, process.env.TAG);',
      'compose.yaml': 'services: {a: {image: "a:${TAG}"}}',
      'b.py': 'os.getenv("SHARED"); os.getenv("KNOWN")  # GONE\n',
      'run.sh': 'echo $IN_SHELL',
      '.env.example': 'GONE=1\nUNUSED=1\n',
    };
    const after = {
      'a.js': 'use(process.env.KNOWN);',
      '.env.example': 'GONE=1\nSHARED=1\nFRESH=1\n',
    };
    expect(await statementsOf('env', before, after)).toEqual([
      'GONE is no longer read [breaking]',
      'UNUSED is no longer listed, and nothing reads it',
      'FRESH is a new environment variable',
    ]);
  });

  it('takes a default that becomes a constant, and a read through a copy, for no change', async () => {
    const before = { 'a.js': 'use(process.env.PORT ?? 80, process.env.HOST);' };
    const after = { 'a.js': 'const PORT = 80; use(process.env.PORT ?? PORT, childEnv.HOST);' };
    expect(await statementsOf('env', before, after)).toEqual([]);
  });

  it('reads pydantic settings', async () => {
    const file = `class S(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="app_")
    ttl: int = 60
    host: str = Field(default="a")
`;
    const after = file.replace('60', '90').replace('default="a"', '...');
    expect(await statementsOf('env', { 's.py': file }, { 's.py': after })).toEqual([
      'APP_TTL now defaults to `90` instead of `60`',
      'APP_HOST is now required and no longer defaults to `a` [breaking]',
    ]);
  });
});

it('compares settings by key, whatever their format', async () => {
  const before = {
    'application.properties': 'server.port=80\ndb.password=abc\nold.key=1\n',
    'action.yml': 'inputs:\n  mode: {default: auto}\n  token: {}\n',
    'tsconfig.json': '{}',
    'main.tf': '',
  };
  const after = {
    'application.properties': null,
    'application.yml': 'server:\n  port: 81\ndb: {password: xyz}\n',
    'action.yml': 'inputs:\n  mode: {default: "auto"}\n  path: {required: true}\n',
    'tsconfig.json': '{"strict": true}',
    'main.tf': 'variable "size" {\n  default = 3\n}\n',
  };
  expect(await statementsOf('setting', before, after)).toEqual([
    'token is no longer a setting [breaking]',
    'path is a new required setting with no default [breaking]',
    'old.key is no longer set',
    'server.port changes from `80` to `81`',
    'db.password has a different value',
    'var.size is a new setting that defaults to `3`',
  ]);
});

describe('flags', () => {
  it('reads each library', async () => {
    const files = {
      'a.js': `program.command('serve').option('-p, --port <n>', 'Port', 80).addOption(new Option('--tls').makeOptionMandatory());`,
      'b.js': `yargs.option('depth', { alias: 'd', default: 2 });`,
      'c.py': 'p.add_argument("file")\np.add_argument("-v", "--verbose", action="store_true")\n',
      'd.py':
        'import click\n@cli.command()\n@click.option("--count", default=1)\ndef say_hi(count): pass\n',
      'e.py': 'import typer\n@app.command()\ndef main(name: str, dry_run: bool = False): pass\n',
      'f.go':
        'package f\nimport "flag"\nfunc f() { flag.IntVar(&n, "jobs", 4, "Jobs"); zap.String("a", b) }',
      'g.go':
        'package g\nvar get = &cobra.Command{Use: "get ID"}\nfunc init() { get.Flags().StringP("out", "o", "", "Out"); get.MarkFlagRequired("out") }',
      'h.rs':
        'struct A { #[arg(short, long, default_value_t = 5)] max_tries: u8, input: String }\nfn f() { Arg::new("x").long("extra"); }',
      'I.java': 'class I { @Option(names = {"-q", "--quiet"}) boolean quiet; }',
    };
    expect(await statementsOf('flag', {}, files)).toEqual([
      '--quiet is a new flag',
      '--port is a new flag of `serve` that defaults to `80`',
      '--tls is a new required flag of `serve`',
      '--depth is a new flag that defaults to `2`',
      '--verbose is a new flag',
      '--count is a new flag of `say-hi` that defaults to `1`',
      '--dry-run is a new flag',
      '-jobs is a new flag that defaults to `4`',
      '--out is a new required flag of `get`',
      '--max-tries is a new flag that defaults to `5`',
      '--extra is a new flag',
    ]);
  });

  it('tells which edits break callers', async () => {
    function parser(...flags) {
      return { 'cli.py': flags.map((flag) => `p.add_argument(${flag})\n`).join('') };
    }
    const before = parser('"-o", "--out"', '"--colour"', '"-n", "--num", default=1');
    const after = parser(
      '"-o", "--output"',
      '"--color", "--colour"',
      '"--num", default=2',
      '"--key", required=True',
    );
    expect(await statementsOf('flag', before, after)).toEqual([
      '--out is replaced by `--output` [breaking]',
      '--num can no longer be written `-n` and now defaults to `2` instead of `1` [breaking]',
      '--colour can now be written `--color`',
      '--output is a new flag',
      '--key is a new required flag [breaking]',
    ]);
  });

  it('keeps the default of a credential masked when its flag is renamed', async () => {
    const { contracts } = await surfacesOf(
      { 'cli.py': 'p.add_argument("--password", default="hunter2")\n' },
      { 'cli.py': 'p.add_argument("--login", "--password", default="hunter3")\n' },
    );
    expect(contracts).toMatchObject([
      {
        name: '--password',
        before: '[redacted]',
        after: '[redacted]',
        detail: 'can now be written `--login` and has a different default',
      },
    ]);
  });
});
