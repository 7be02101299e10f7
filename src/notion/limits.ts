/** Of any list in a request: blocks, a table's rows, pieces of text. */
export const mostItems = 100;

/** Notion takes 500 KB and 1,000 blocks in a request. */
const mostBytes = 450_000;
const mostBlocks = 1000;

interface Limits<Item> {
  most?: number;
  bytes?: number;
  /** Counts the item and its children. */
  blocksIn?: (item: Item) => number;
}

/** Splits a list into the fewest runs that each fit one request. */
export function batches<Item>(
  items: readonly Item[],
  { most = mostItems, bytes = mostBytes, blocksIn = () => 1 }: Limits<Item> = {},
): Item[][] {
  const runs: { items: Item[]; bytes: number; blocks: number }[] = [];
  for (const item of items) {
    const size = Buffer.byteLength(JSON.stringify(item)) + 1;
    const blocks = blocksIn(item);
    const run = runs.at(-1);
    const fits =
      run &&
      run.items.length < most &&
      run.bytes + size <= bytes &&
      run.blocks + blocks <= mostBlocks;
    if (fits) {
      run.items.push(item);
      run.bytes += size;
      run.blocks += blocks;
    } else {
      runs.push({ items: [item], bytes: size, blocks });
    }
  }
  return runs.map((run) => run.items);
}
