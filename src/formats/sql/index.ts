import type { Step } from '../../readers/operations.js';
import type { Format, Reader, SourceFile } from '../../readers/reader.js';
import { readStatements } from './statements.js';

const migrationPath = /migrat|changelog|(^|\/)(V\d[^/]*__|\d{3,}[-_.])[^/]*$|(^|[/._])up\.sql$/i;
const downPath = /(^|[/._-])(down|rollback|undo)\.sql$|(^|\/)U\d[^/]*__[^/]*$/i;
/** goose, sql-migrate and dbmate keep both directions in one file. */
const downMarker = /^--\s*(\+goose down|\+migrate down|migrate:down)\b.*$/im;

function holdsStatement(text: string | undefined): boolean {
  return /^[ \t]*[A-Za-z]/m.test(text ?? '');
}

async function isReversible({ path, text, side }: SourceFile, down: string): Promise<boolean> {
  if (holdsStatement(down) || /^--\s*rollback\s+(?!empty|not required)\S/im.test(text)) return true;
  const partners = [
    path.replace(/(?<=^|[/._-])up\.sql$/, 'down.sql'),
    path.replace(/(?<=^|\/)V(?=\d[^/]*$)/, 'U'),
    path.replace(/migration\.sql$/, 'down.sql'),
    ...['.down', '_down', '.rollback', '_rollback'].map((suffix) =>
      path.replace(/\.sql$/, `${suffix}.sql`),
    ),
  ];
  const texts = await Promise.all(partners.filter((it) => it !== path).map(side.text));
  return texts.some(holdsStatement);
}

const statements: Reader<Step> = {
  accepts: (path) => /\.sql$/i.test(path) && !downPath.test(path),
  hint: /\b(create|alter|drop|truncate|delete|update|rename)\b/i,
  async read(file) {
    const [up = '', , down = ''] = file.text.split(downMarker);
    const steps = readStatements(up);
    const migrates = migrationPath.test(file.path) || up !== file.text;
    if (migrates) {
      const reversible = await isReversible(file, down);
      return steps.map((step) => ({ ...step, migrates, reversible }));
    }
    // Outside a migration, `DELETE` is a query, and `DROP` clears the way for a `CREATE`.
    const created = new Set(steps.filter(({ columns }) => columns).map(({ name }) => name));
    return steps
      .filter(({ onRows }) => !onRows)
      .filter(({ change, name }) => change !== 'removed' || !created.has(name))
      .map((step) => ({ ...step, migrates }));
  },
};

export const sql: Format = { name: 'sql', readers: { database: [statements] } };
