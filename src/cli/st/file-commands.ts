import { escapeTerminal } from '../../render/escape.js';
import { diagnose, repairSeq } from '../../agents/plan/doctor.js';
import { upsert } from '../../agents/plan/edits.js';
import { itemsById } from '../../agents/plan/item.js';
import { initialPlanText, parsePlan } from '../../agents/plan/plan-text.js';
import { formatSnapshot, parseSnapshot, type Imported } from '../../agents/plan/snapshot.js';
import { count, list } from '../../text/phrases.js';
import type { Session, Subcommands } from './session.js';

interface ImportOptions {
  input: string;
  replace?: boolean;
  backlogOnly?: boolean;
}

export function registerFileCommands(st: Subcommands): void {
  st.reading('init', 'start a plan file, unless there is one').action(st.action(init));

  st.reading('doctor', 'check the numbering and the dependencies. Exits 2 on a problem')
    .option('--repair-seq', 'rewrite the file with sound numbering')
    .action(st.action(doctor));

  st.reading('export', 'write every item as a JSON snapshot')
    .option('--output <path>', 'where to write it (default: standard output)')
    .action(st.action(exportSnapshot));

  function importer(
    name: string,
    description: string,
    read: (input: string, session: Session) => Promise<Imported>,
  ): void {
    st.changing(name, description)
      .requiredOption('--input <path>', 'the file to read')
      .option('--replace', 'drop the items that are in the plan now')
      .option('--backlog-only', 'keep the new items out of the mirrored plan')
      .action(
        st.action(async (options: ImportOptions, session) =>
          importItems(await read(options.input, session), options, session),
        ),
      );
  }
  importer('import-plan', 'load the items of a JSON snapshot', async (input, { files }) =>
    parseSnapshot(await files.json(input), input),
  );
  importer('import-orchplan', 'load the tasks of an OrchPlan', async (input, { files }) => {
    const { parseOrchPlan } = await import('../../agents/plan/orchplan.js');
    return parseOrchPlan(await files.text(input), input);
  });

  st.changing('import-mesh-results', "record the outcomes in a batch's output CSV")
    .requiredOption('--input <path>', 'the CSV to read')
    .action(st.action(importMeshResults));
}

async function init(_: unknown, { plan, terminal }: Session): Promise<void> {
  const started = await plan.rewrite((text, mutation) => {
    parsePlan(text, plan.path);
    return text.trim() === '' ? initialPlanText(mutation) : undefined;
  });
  terminal.print(started ? `Initialized ${plan.path}.` : `${plan.path} is already initialized.`);
}

async function doctor(options: { repairSeq?: boolean }, { plan, terminal }: Session) {
  if (options.repairSeq) {
    await plan.rewrite((text, mutation) => repairSeq(text, plan.path, mutation));
    terminal.print('Repaired the numbering.');
  }
  const { sequence, content, items, seq } = diagnose(await plan.text(), plan.path);
  const problems = [...sequence, ...content];
  if (problems.length === 0) {
    terminal.print(`${plan.path} is ok: ${count(items, 'item')} at seq ${seq}.`);
    return;
  }
  terminal.print(`${plan.path} has ${count(problems.length, 'problem')}:`);
  for (const problem of problems) terminal.print(`- ${escapeTerminal(problem)}`);
  if (sequence.length > 0) terminal.print('`sounding st doctor --repair-seq` mends the numbering.');
  terminal.exitCode = 2;
}

async function exportSnapshot({ output }: { output?: string }, session: Session): Promise<void> {
  const { plan, files, terminal } = session;
  const { items } = await plan.read();
  if (output === undefined || output === '-') return terminal.print(formatSnapshot(items));
  await files.requireDistinct(plan.path, output, '--output');
  await files.write(output, formatSnapshot(items));
  terminal.print(`Exported ${count(items.length, 'item')} to ${output}.`);
}

function importItems(imported: Imported, options: ImportOptions, session: Session): Promise<void> {
  const { items: read, warnings } = imported;
  for (const warning of warnings) {
    session.terminal.warn(escapeTerminal(`warning: ${options.input}: ${warning}`));
  }
  const incoming = options.backlogOnly ? read.map((item) => ({ ...item, in_plan: false })) : read;
  return session.change(
    (items) => ({
      items: options.replace ? incoming : upsert(items, incoming),
      summary: `Imported ${count(incoming.length, 'item')} from ${options.input}.`,
    }),
    options.replace ? 1 : Math.max(1, incoming.length),
  );
}

async function importMeshResults({ input }: { input: string }, session: Session): Promise<void> {
  const { applyMeshResults, readMeshResults } = await import('../../agents/plan/mesh-results.js');
  const results = readMeshResults(await session.files.csv(input), input);
  await session.change((items, now) => {
    const byId = itemsById(items);
    const unknown = results.filter(({ id }) => !byId.has(id)).map(({ id }) => `"${id}"`);
    const skipped = unknown.length > 0 ? ` Skipped ${list(unknown, 5)}: not in the plan.` : '';
    return {
      items: applyMeshResults(items, results, now),
      summary: `Imported ${count(results.length - unknown.length, 'result')}.${skipped}`,
    };
  });
}
