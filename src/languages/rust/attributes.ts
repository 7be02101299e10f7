import type { PlainNode } from '../outline/plain-tree.js';

export interface Item {
  node: PlainNode;
  /** The grammar makes these the item's elder siblings. */
  attributes: PlainNode[];
}

export function itemsOf(list: PlainNode | undefined): Item[] {
  const items: Item[] = [];
  let attributes: PlainNode[] = [];
  for (const node of list?.children ?? []) {
    if (node.type === 'attribute_item') {
      attributes.push(node);
    } else {
      items.push({ node, attributes });
      attributes = [];
    }
  }
  return items;
}

export function attributeOf({ attributes }: Item, pattern: RegExp): PlainNode | undefined {
  return attributes.find(({ raw }) => pattern.test(raw.slice('#['.length)));
}

export function isTest(item: Item): boolean {
  return attributeOf(item, /^(\w+::)*(test|rstest|test_case)\b/) !== undefined;
}

export function isOnlyForTests(item: Item): boolean {
  return isTest(item) || attributeOf(item, /^cfg\((all\()?test\b/) !== undefined;
}
