import { randomUUID } from 'node:crypto';
import { serveJson } from './loopback-server.js';

const codes = {
  400: 'validation_error',
  401: 'unauthorized',
  404: 'object_not_found',
  429: 'rate_limited',
  503: 'service_unavailable',
  529: 'service_overload',
};
const languages = ['plain text', 'mermaid', 'typescript', 'javascript', 'python', 'sql', 'diff'];

class Refusal extends Error {
  constructor(
    readonly status,
    message,
  ) {
    super(message);
  }
}

function demand(condition, message, status = 400) {
  if (!condition) throw new Refusal(status, message);
}

export function plain(pieces = []) {
  return pieces.map((piece) => piece.text.content).join('');
}

function checkText(pieces) {
  demand(pieces.length <= 100, 'rich_text.length should be ≤ 100');
  for (const piece of pieces) {
    demand(piece.text.content.length <= 2000, 'text.content.length should be ≤ 2000');
    demand(!/\p{Cs}/u.test(piece.text.content), 'text.content is not Unicode');
    demand(!piece.text.link || URL.canParse(piece.text.link.url), 'Invalid URL for link');
    piece.plain_text = piece.text.content;
  }
}

/** Gives the number of blocks. */
function checkBlocks(blocks, depth = 0) {
  demand(blocks.length <= 100, 'children.length should be ≤ 100');
  demand(depth <= 2, 'children should be not present');
  let count = blocks.length;
  for (const { type, [type]: content } of blocks) {
    for (const text of content.cells ?? [content.rich_text ?? []]) checkText(text);
    if (type === 'code') demand(languages.includes(content.language), 'Unknown language');
    if (type === 'table') {
      const widths = content.children.map((row) => row.table_row.cells.length);
      demand(widths.length > 0 && widths.every((n) => n === content.table_width), 'Bad table');
    }
    if (content.children) count += checkBlocks(content.children, depth + 1);
  }
  return count;
}

/**
 * A Notion workspace with the documented limits on size, nesting and paging. Each of `faults`
 * (`{ status, on?, retryAfter? }`) fails one request whose method and path match `on`.
 */
export async function startNotion() {
  const things = new Map();
  const notion = { token: randomUUID(), requests: [], faults: [], pageSize: 100 };

  function add(thing, parent?) {
    const made = { id: randomUUID(), children: [], ...thing, holder: parent };
    things.set(made.id, made);
    parent?.children.push(made);
    return made;
  }

  function find(id, object?) {
    const thing = things.get(id);
    demand(thing, `Could not find ${id}`, 404);
    demand(!object || thing.object === object, `${id} is not a ${object}`);
    return thing;
  }

  function shown({ children, holder, ...thing }) {
    return { ...thing, has_children: children.length > 0, parent: { id: holder?.id } };
  }

  function asBlock(thing) {
    if (thing.object !== 'page') return shown(thing);
    const title = plain(thing.properties.title.title);
    return { object: 'block', id: thing.id, type: 'child_page', child_page: { title } };
  }

  function paged(all, cursor) {
    const start = cursor ? all.findIndex(({ id }) => id === cursor) : 0;
    const next = all[start + notion.pageSize]?.id ?? null;
    const results = all.slice(start, start + notion.pageSize);
    return { object: 'list', results, has_more: next !== null, next_cursor: next };
  }

  function setProperties(page, values) {
    const columns = page.holder?.object === 'data_source' ? page.holder.properties : undefined;
    for (const [name, value] of Object.entries(values)) {
      const column = (columns ?? { title: { type: 'title' } })[name];
      demand(column, `${name} is not a property that exists`);
      const { type } = column;
      demand(type in value, `${name} is expected to be ${type}`);
      if (type === 'title' || type === 'rich_text') checkText(value[type]);
      if (type === 'select' || type === 'status') {
        const option = value[type].name;
        const known = column[type].options.some((each) => each.name === option);
        demand(known || (type === 'select' && /^[^,]{1,100}$/.test(option)), 'Invalid option');
        if (!known) column.select.options.push({ id: option, name: option });
      }
      page.properties[name] = { type, ...value };
    }
  }

  function addPage(holder, properties) {
    const page = add({ object: 'page', properties: {} }, holder);
    page.url = `https://notion.example/${page.id}`;
    setProperties(page, properties);
    return page;
  }

  function append(holder, blocks) {
    for (const { type, [type]: given } of blocks) {
      const { children = [], ...content } = given;
      append(add({ object: 'block', type, [type]: content }, holder), children);
    }
  }

  function query(source, { filter: { property, ...condition }, start_cursor }) {
    const column = source.properties[property];
    const test = condition[column?.type];
    demand(test, 'The filter does not fit the property');
    const options = column.select?.options;
    demand(!options || options.some(({ name }) => name === test.equals), 'No such option');
    const pages = source.children.filter((page) => {
      const value = page.properties[property]?.[column.type];
      const text = value?.name ?? plain(value);
      return test.ends_with ? text.endsWith(test.ends_with) : text === test.equals;
    });
    return paged(pages.map(shown), start_cursor);
  }

  const routes = {
    'GET databases': (id) => shown(find(id, 'database')),
    'GET data_sources': (id) => shown(find(id, 'data_source')),
    'POST data_sources/query': (id, { body }) => query(find(id, 'data_source'), body),
    'GET pages': (id) => shown(find(id, 'page')),
    'POST search': (_id, { body }) => {
      const pages = [...things.values()].filter(
        ({ object, holder }) => object === 'page' && !holder,
      );
      return paged(pages.map(shown), body.start_cursor);
    },
    'POST pages': (_id, { body: { parent, properties } }) =>
      shown(addPage(find(parent.data_source_id ?? parent.page_id), properties)),
    'PATCH pages': (id, { body }) => {
      const page = find(id, 'page');
      setProperties(page, body.properties);
      if (body.erase_content) page.children = [];
      return shown(page);
    },
    'GET blocks/children': (id, { query }) =>
      paged(find(id).children.map(asBlock), query.start_cursor),
    'PATCH blocks/children': (id, { body }) => {
      demand(checkBlocks(body.children) <= 1000, 'Too many blocks');
      append(find(id), body.children);
      return paged([]);
    },
    'DELETE blocks': (id) => {
      const block = find(id);
      block.holder.children = block.holder.children.filter((each) => each !== block);
      return asBlock(block);
    },
  };

  function handle(request) {
    const [, , kind, id, action] = request.path.split('/');
    const route = `${request.method} ${kind}${action ? `/${action}` : ''}`;
    notion.requests.push({ route, at: Date.now() });
    const fault = (notion.faults[0]?.on ?? route) === route ? notion.faults.shift() : undefined;
    try {
      demand(!fault, 'Try later', fault?.status);
      demand(request.headers.authorization === `Bearer ${notion.token}`, 'Bad token', 401);
      demand(request.headers['notion-version'] === '2025-09-03', 'Unknown version');
      demand(request.size <= 500_000, 'The body is too large');
      return { body: routes[route](id, request) };
    } catch (error) {
      const { status = 500, message } = error;
      const headers = fault && { 'retry-after': String(fault.retryAfter ?? 0) };
      return { status, headers, body: { object: 'error', status, code: codes[status], message } };
    }
  }

  return Object.assign(notion, await serveJson(handle), {
    addPage: (title, holder?) =>
      addPage(holder, { title: { title: [{ text: { content: title } }] } }),

    /** Each column is a type, or the options of a status property. `pages` grows as they are made. */
    addDatabase(columns) {
      const properties = Object.entries(columns).map(([name, given]) => {
        const type = Array.isArray(given) ? 'status' : given;
        const names = Array.isArray(given) ? given : [];
        const options = names.map((option) => ({ id: option, name: option }));
        return [name, { name, type, [type]: { options, groups: [{ option_ids: names }] } }];
      });
      const source = add({
        object: 'data_source',
        title: [],
        properties: Object.fromEntries(properties),
      });
      const { id } = add({ object: 'database', title: [], data_sources: [{ id: source.id }] });
      return { id, pages: source.children };
    },

    writes: () => notion.requests.filter(({ route }) => /^(PATCH|DELETE|POST pages)/.test(route)),

    env: (parent) => ({
      SOUNDING_NOTION_TOKEN: notion.token,
      SOUNDING_NOTION_URL: notion.url,
      SOUNDING_NOTION_PARENT: parent,
    }),
  });
}

export const usualColumns = {
  Name: 'title',
  Level: 'select',
  'Risk Score': 'number',
  Feature: 'rich_text',
  Status: 'select',
};

/** The text of each block of one type, or of all. */
export function textsOf(page, type?) {
  return page.children
    .filter((block) => block.object === 'block' && block.type === (type ?? block.type))
    .map((block) => plain(block[block.type].rich_text));
}
