import type { Setting } from '../../readers/declarations.js';
import type { Format, Reader } from '../../readers/reader.js';
import type { Resource, Trait } from '../../readers/resource.js';
import { shownValue } from '../../readers/written.js';
import { parseHcl, type Block } from './hcl.js';

const stateful =
  /_(db_instance|rds_cluster|s3_bucket|dynamodb_table|ebs_volume|efs_file_system|kms_key|sql_database(_instance)?|storage_(bucket|account)|bigquery_(dataset|table)|compute_disk|managed_disk|\w*sql_\w*server|redshift_cluster)$/;
const protective =
  /(deletion_protection|prevent_destroy|encrypted|block_public_\w+|restrict_public_buckets)$/;

function unquoted(value: string): string {
  return value.replace(/^"([^"]*)"$/, '$1');
}

function traitsOf({ name, value }: Block['attributes'][number], block: Block): Trait[] {
  if (/^(description|tags|labels|depends_on)\b/.test(name)) return [];
  const isEgress =
    name.startsWith('egress') ||
    block.labels[0]?.includes('egress') ||
    attributeOf(block, 'type') === 'egress';
  const isOpen =
    (/"(0\.0\.0\.0\/0|::\/0)"/.test(value) &&
      !isEgress &&
      !/route/.test(`${block.labels[0]} ${name}`)) ||
    /"(public-read(-write)?|allUsers|allAuthenticatedUsers)"|AdministratorAccess/.test(value) ||
    /(Action|Principal)"? ?[=:] ?\[?"(\w+:)?\*"/.test(value) ||
    (/(actions|identifiers)$/.test(name) && /"(\w+:)?\*"/.test(value)) ||
    (/publicly_accessible|associate_public_ip_address/.test(name) && value === 'true');
  const trait = { label: name, isAttribute: true, value: shownValue(name, unquoted(value)) ?? '' };
  if (isOpen) return [{ ...trait, effects: ['exposure'] }];
  return [
    protective.test(name) && value === 'true' ? { ...trait, effects: ['protection'] } : trait,
  ];
}

function attributeOf(block: Block, name: string): string | undefined {
  const value = block.attributes.find((it) => it.name === name)?.value;
  return value && unquoted(value);
}

const resources: Reader<Resource> = {
  accepts: (path) => path.endsWith('.tf'),
  read({ text }) {
    const blocks = parseHcl(text);
    const moves = blocks.filter(({ type }) => type === 'moved');
    const formerNames = new Map(
      moves.map((it) => [attributeOf(it, 'to'), attributeOf(it, 'from')]),
    );
    return blocks
      .filter(({ type }) => type === 'resource' || type === 'module')
      .map((block) => {
        const { type, labels, line } = block;
        const name = (type === 'module' ? [type, ...labels] : labels).join('.');
        return {
          name,
          noun: `Terraform ${type}`,
          line,
          traits: block.attributes.flatMap((it) => traitsOf(it, block)),
          grants: /_iam_|_role_(assignment|definition)/.test(labels[0] ?? ''),
          stateful: stateful.test(labels[0] ?? ''),
          movedFrom: formerNames.get(name),
        };
      });
  },
};

const variables: Reader<Setting> = {
  accepts: resources.accepts,
  hint: /^variable\b/m,
  read: ({ text }) =>
    parseHcl(text)
      .filter(({ type }) => type === 'variable')
      .map((block) => {
        const value = attributeOf(block, 'default');
        return {
          name: `var.${block.labels[0]}`,
          line: block.line,
          value,
          required: value === undefined,
          declared: true,
        };
      }),
};

export const terraform: Format = {
  name: 'terraform',
  readers: { infrastructure: [resources], settings: [variables] },
};
