import type { Variable } from '../../readers/declarations.js';
import type { Format, Reader } from '../../readers/reader.js';
import { nameOf } from '../../text/paths.js';
import { parseAssignments } from '../assignments.js';

const variables: Reader<Variable> = {
  accepts: (path) =>
    /^(\.env(\.[\w.-]+)?|env\.(example|sample|template)|[\w.-]+\.env(\.(example|sample|template))?)$/.test(
      nameOf(path),
    ) && !/\.[cm]?[jt]s$/.test(path),
  // Values stay out of the report: a dotenv file is where secrets live.
  read: ({ text }) =>
    parseAssignments(text).map(({ name, line }) => ({ name, line, listed: true })),
};

export const dotenv: Format = { name: 'dotenv', readers: { variables: [variables] } };
