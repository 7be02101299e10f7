import { Option } from 'commander';
import { escapeTerminal } from '../../render/escape.js';
import { dependencyProblems } from '../../agents/plan/integrity.js';
import {
  isBlocked,
  isOnSurface,
  isReady,
  planSync,
  surfaces,
  viewItems,
  withExecution,
  type ItemView,
  type Surface,
} from '../../agents/plan/views.js';
import { formatOption } from '../options.js';
import { markdownListing, tableListing } from './listing.js';
import type { Subcommands } from './session.js';

interface ViewOptions {
  surface: Surface;
  format: 'markdown' | 'table' | 'json';
}

export function registerViewCommands(st: Subcommands): void {
  function listing(name: string, description: string, wanted: (item: ItemView) => boolean): void {
    st.reading(name, description)
      .addOption(new Option('--surface <surface>', 'which items').choices(surfaces).default('plan'))
      .addOption(formatOption('markdown', 'table', 'json'))
      .action(
        st.action(async ({ surface, format }: ViewOptions, { plan, terminal }) => {
          const all = (await plan.read()).items;
          const [problem] = dependencyProblems(all);
          if (problem)
            terminal.warn(`warning: ${escapeTerminal(problem)} Run \`sounding st doctor\`.`);
          const items = viewItems(all).filter((item) => isOnSurface(item, surface) && wanted(item));
          if (format === 'json')
            terminal.printJson({ items: items.map((item) => withExecution(item, new Date())) });
          else if (items.length === 0) terminal.print('No items.');
          else terminal.print(format === 'table' ? tableListing(items) : markdownListing(items));
        }),
      );
  }
  listing('show', 'list the items, grouped by state', () => true);
  listing('ready', 'list the pending items that wait for nothing', isReady);
  listing('blocked', 'list the items that are blocked or wait for another', isBlocked);

  st.reading('emit-plan-sync', 'print the inventory and its Codex and OpenCode mirrors').action(
    st.action(async (_, { plan, terminal }) => {
      terminal.print(JSON.stringify(planSync((await plan.read()).items, new Date())));
    }),
  );
  st.reading('emit-update-plan', "print the mirrored plan for Codex's update_plan").action(
    st.action(async (_, { plan, terminal }) => {
      terminal.print(JSON.stringify(planSync((await plan.read()).items, new Date()).codex));
    }),
  );
}
