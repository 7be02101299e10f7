import type { Command } from 'commander';
import { escapeTerminal } from '../../render/escape.js';
import { changeItem, findItem, type Item } from '../../agents/plan/item.js';
import { defaultPlanPath, PlanFile } from '../../agents/plan/plan-file.js';
import { planSync } from '../../agents/plan/views.js';
import type { Terminal } from '../terminal.js';
import { UserFiles } from '../user-files.js';

interface SharedOptions {
  file: string;
  allowMultipleInProgress?: boolean;
}

/** One run of an `st` command: its plan file and who is at the keyboard. */
export class Session {
  readonly files: UserFiles;
  readonly plan: PlanFile;
  readonly author: string;

  constructor(
    command: Command,
    readonly terminal: Terminal,
  ) {
    const { file, allowMultipleInProgress } = command.opts<SharedOptions>();
    const { env } = terminal;
    this.author = env.ST_COMMENT_AUTHOR || env.USER || env.LOGNAME || 'unknown';
    this.files = new UserFiles(command, terminal);
    this.plan = new PlanFile(this.files.path(file), {
      actor: env.ST_ACTOR || this.author,
      session: env.ST_SESSION_ID || env.CODEX_THREAD_ID || undefined,
      allowMultipleInProgress,
    });
  }

  /** Changes the plan, then prints the summary and the two lines that agents mirror. */
  async change(edit: (items: Item[], now: Date) => Edit, seqStep?: number): Promise<void> {
    let summary = '';
    const { items } = await this.plan.update((current, now) => {
      const edited = edit(current, now);
      summary = edited.summary;
      return edited.items;
    }, seqStep);
    const sync = planSync(items, new Date());
    this.terminal.print(escapeTerminal(summary.replace(/\s+/g, ' ')));
    this.terminal.print(`plan_sync: ${JSON.stringify(sync)}`);
    this.terminal.print(`update_plan: ${JSON.stringify(sync.codex)}`);
  }
}

interface Edit {
  items: Item[];
  summary: string;
}

/** Adds the subcommands of `st`, each with the flags that all of them share. */
export class Subcommands {
  constructor(
    private readonly parent: Command,
    private readonly terminal: Terminal,
  ) {}

  reading(name: string, description: string): Command {
    return this.parent
      .command(name)
      .description(description)
      .option('--file <path>', 'the plan file', defaultPlanPath);
  }

  changing(name: string, description: string): Command {
    return this.reading(name, description).option(
      '--allow-multiple-in-progress',
      'allow several items in progress that are not a claimed wave',
    );
  }

  changingOne(name: string, description: string): Command {
    return this.changing(name, description).requiredOption('--id <id>', 'the item', (id) =>
      id.trim(),
    );
  }

  action<Options>(run: (options: Options, session: Session) => Promise<void>) {
    return (options: Options, command: Command) =>
      run(options, new Session(command, this.terminal));
  }

  edit<Options>(edit: (items: Item[], options: Options, now: Date, session: Session) => Edit) {
    return this.action((options: Options, session) =>
      session.change((items, now) => edit(items, options, now, session)),
    );
  }

  /** An edit of the item that `--id` names. The summary is made from the item as changed. */
  editOne<Options>(
    change: (item: Item, options: Options, now: Date, session: Session) => Partial<Item>,
    summary: (item: Item) => string,
  ) {
    return this.edit((before, options: Options & { id: string }, now, session) => {
      const items = changeItem(before, options.id, (item) => change(item, options, now, session));
      return { items, summary: summary(findItem(items, options.id)) };
    });
  }
}
