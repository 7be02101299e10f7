import { InputError, messageOf } from '../../../errors.js';
import { isRecord } from '../../../text/json.js';

/** Says what is wrong with a result, or nothing if it fits. */
export type ResultCheck = (result: unknown) => string | undefined;

export async function compileOutputSchema(schema: unknown): Promise<ResultCheck> {
  if (!isRecord(schema)) throw new InputError('The output schema must be a JSON Schema object.');
  const { $schema: dialect, $async, ...rules } = schema;
  const Validator = /draft-0\d/.test(String(dialect))
    ? (await import('ajv')).Ajv
    : (await import('ajv/dist/2020.js')).Ajv2020;
  const ajv = new Validator({ strict: false, allErrors: true, validateFormats: false });
  try {
    const fits = ajv.compile(rules);
    return (result) =>
      fits(result) ? undefined : ajv.errorsText(fits.errors?.slice(0, 5), { dataVar: 'result' });
  } catch (error) {
    throw new InputError(`The output schema is not valid JSON Schema: ${messageOf(error)}`);
  }
}
