import { statementsOf, surfacesOf } from '../support/surfaces.js';

it('reads what a SQL migration does, and not its comments or strings', async () => {
  const migration = `-- DROP TABLE decoy;
    CREATE TABLE IF NOT EXISTS public.teams (id serial PRIMARY KEY, key varchar(9), UNIQUE (key));
    CREATE INDEX by_key ON teams (key);
    INSERT INTO log VALUES ('it''s; DROP TABLE decoy');
    CREATE FUNCTION f() RETURNS void AS $body$ DELETE FROM decoy; $body$ LANGUAGE sql;
    ALTER TABLE "users" DROP COLUMN IF EXISTS email, ADD team int NOT NULL, ADD COLUMN age int;
    alter table users rename column nick to handle;
    ALTER TABLE users ALTER COLUMN name SET NOT NULL;
    CREATE UNIQUE INDEX CONCURRENTLY ON users (handle);
    TRUNCATE sessions; DROP TABLE a, b CASCADE`;
  expect(await statementsOf('database', {}, { 'migrations/2.sql': migration })).toEqual([
    'teams is a new table with `id` and `key`',
    'f is a new function',
    'users.email is dropped, with its data [breaking] [destructive]',
    'users.team is a new required `int` column with no default [breaking]',
    'users.age is a new `int` column',
    'users.nick is renamed to `users.handle` [breaking]',
    'users.name may no longer be null [breaking]',
    'users gets a unique index on `handle`',
    'sessions loses all its rows [destructive]',
    'a is dropped, with all its data [breaking] [destructive]',
    'b is dropped, with all its data [breaking] [destructive]',
  ]);
});

it('finds the way back, and does not take it for the change', async () => {
  const { contracts } = await surfacesOf(
    {},
    {
      'db/001_a.up.sql': 'CREATE TABLE a (id int);',
      'db/001_a.down.sql': 'DROP TABLE a;',
      'db/002_b.sql': '-- +goose Up\nCREATE TABLE b (id int);\n-- +goose Down\nDROP TABLE b;',
      'db/003_c.up.sql': 'CREATE TABLE c (id int);',
      'db/003_c.down.sql': '-- nothing\n',
      'versions/d.py':
        'def upgrade():\n    op.drop_table("d")\ndef downgrade():\n    op.create_table("d")\n',
      'versions/e.py':
        'def upgrade():\n    op.drop_table("e")\ndef downgrade():\n    raise NotImplementedError()\n',
    },
  );
  expect(contracts.map(({ name, change, reversible }) => [name, change, reversible])).toEqual([
    ['a', 'added', true],
    ['b', 'added', true],
    ['c', 'added', false],
    ['d', 'removed', true],
    ['e', 'removed', false],
  ]);
});

it('sees through a column that only stands in for another', async () => {
  const steps = ['ADD new_id uuid', 'ALTER new_id SET NOT NULL', 'DROP id', 'RENAME new_id TO id'];
  const migration = steps.map((step) => `ALTER TABLE a ${step};`).join('\n');
  expect(await statementsOf('database', {}, { 'migrations/3.sql': migration })).toEqual([
    'a.id is dropped and replaced by a new `uuid` column [breaking] [destructive]',
  ]);
});

it.each([
  ['ADD (nick varchar(20) NOT NULL, age int)', ['a.nick', 'a.age']],
  ['DROP(x, y)', ['a.x', 'a.y']],
  ['DROP COLUMN phone, fax', ['a.phone', 'a.fax']],
  ['ADD x int, y int NOT NULL', ['a.x', 'a.y']],
  ['DROP COLUMN x, CONSTRAINT c', ['a', 'a.x']],
  ['DROP PARTITION p1, p2', ['a']],
  ['ADD x int, ADD PARTITION (PARTITION p VALUES IN (1))', ['a.x']],
  ['DROP x, ALGORITHM=INPLACE, LOCK NONE', ['a.x']],
  ["ADD x int, COMMENT 'b', OWNER TO c", ['a.x']],
  ['ADD period int, ADD PERIOD FOR SYSTEM_TIME (s, e), DROP SYSTEM VERSIONING', ['a.period']],
])('finds the columns of ALTER TABLE a %s', async (steps, names) => {
  const said = await statementsOf(
    'database',
    {},
    { 'migrations/3.sql': `ALTER TABLE a ${steps};` },
  );
  expect(said.map((each) => each.split(' ')[0]).sort()).toEqual(names.sort());
});

it('reads Alembic operations', async () => {
  const migration = `def upgrade():
    op.add_column("user", sa.Column("plan", sa.String(length=9), nullable=False, server_default="a"))
    op.alter_column("user", "name", existing_type=sa.String(), type_=sa.String(length=50))
    with op.batch_alter_table("item") as batch:
        batch.drop_column("price")
    op.execute("DELETE FROM item WHERE old")
`;
  expect(await statementsOf('database', {}, { 'versions/a.py': migration })).toEqual([
    'user.plan is a new `String(9)` column',
    'user.name is narrowed from `String` to `String(50)` [breaking] [destructive]',
    'item.price is dropped, with its data [breaking] [destructive]',
    'item has rows deleted [destructive]',
  ]);
});

it('compares Prisma schemas, and says once what a migration repeats', async () => {
  const schema = `model User {
    id Int @id
    bio String? @map("about")
    name String?
    posts Post[]
    @@map("users")
  }
  model Post {
    id Int @id
  }
  enum Role {
    ADMIN
    GUEST
  }`;
  const after = {
    'schema.prisma': schema
      .replace(/ +(bio|posts|GUEST).*\n/g, '')
      .replace('name String?', 'name   String'),
    'migrations/1/migration.sql': 'ALTER TABLE "users" DROP COLUMN "about";',
  };
  expect(await statementsOf('database', { 'schema.prisma': schema }, after)).toEqual([
    'users.about is dropped, with its data [breaking] [destructive]',
    'users.name may no longer be null [breaking]',
    'Role loses `GUEST` [breaking]',
  ]);
});

it('takes reformatting, a query and a deleted migration for no change', async () => {
  const before = {
    'schema.sql': 'create table a (id int);',
    'migrations/1.sql': 'CREATE TABLE b (id int);',
  };
  const after = {
    'schema.sql': 'DROP TABLE IF EXISTS a;\nCREATE TABLE a (\n  id INT\n);',
    'migrations/1.sql': null,
    'queries.sql': 'DELETE FROM a WHERE id = $1;',
  };
  expect(await statementsOf('database', before, after)).toEqual([]);
});

it('tells rows from a column or table named `rows`', async () => {
  const table = 'CREATE TABLE plots (id int%);\n';
  const after = `${table.replace('%', ', rows int')}CREATE TABLE beds (rows int);\nDELETE FROM plots;\n`;
  expect(
    await statementsOf(
      'database',
      { 'db/schema.sql': table.replace('%', '') },
      { 'db/schema.sql': after },
    ),
  ).toEqual(['plots.rows is a new `int` column', 'beds is a new table with `rows`']);
});
