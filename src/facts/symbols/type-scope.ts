import { isLocated, type Linker, type Located } from '../../languages/outline/linker.js';
import { exportNames } from '../../languages/outline/members.js';
import type { Declaration } from '../../languages/outline/outline.js';
import { languageOf } from '../../languages/languages.js';
import { namesIn, typesOfCallable, type NamedType } from '../../languages/outline/types.js';
import type { TypeFacts, TypeScope } from './type-relation.js';

export function typesMentioned(declaration: Declaration): NamedType[] {
  const { overloads, fields, type, supertypes } = declaration;
  const visible = fields.filter(({ hidden }) => !hidden).map((field) => field.type);
  return [...overloads.flatMap(typesOfCallable), ...visible, type, ...supertypes].flatMap(namesIn);
}

export async function ancestryOf(
  linker: Linker,
  start: Located,
): Promise<Pick<TypeFacts, 'ancestors' | 'complete'> & { foreign: string[] }> {
  const ancestors = new Set<string>();
  const pending = [start];
  const foreign: string[] = [];
  for (const child of pending) {
    for (const supertype of child.declaration.supertypes) {
      if (supertype.form !== 'named') foreign.push(supertype.text);
      if (supertype.form !== 'named' || ancestors.has(supertype.name)) continue;
      ancestors.add(supertype.name);
      const parent = await linker.typeNamed(child, supertype);
      if (isLocated(parent)) pending.push(parent);
      else foreign.push(supertype.name);
    }
  }
  return { ancestors, foreign, complete: foreign.length === 0 };
}

/**
 * Looks up the types that a declaration mentions. Those that it mentions on the other side too are
 * the same type, and are sought only in its own file, which costs no parsing.
 */
export async function openTypeScope(
  linker: Linker,
  user: Located,
  other: Declaration,
  newName: (name: string) => string,
): Promise<TypeScope> {
  const outline = await linker.codebase.outline(user.path);
  const sealed = languageOf(user.path)?.modules.sealed ?? false;

  const mentioned = typesMentioned(user.declaration);
  const keys = [mentioned, typesMentioned(other)].map((types) =>
    types.map(({ name }) => name).join(),
  );
  const facts = new Map<string, TypeFacts>();

  function isPrivate(name: string): boolean {
    return sealed && outline !== undefined && exportNames(outline, name).length === 0;
  }

  for (const type of keys[0] === keys[1] ? [] : mentioned) {
    const place = facts.has(type.name)
      ? undefined
      : await linker.typeNamed(user, { ...type, arguments: [] });
    if (!isLocated(place) || place.field) continue;
    const local = place.path === user.path && isPrivate(type.name);
    facts.set(type.name, {
      declaration: place.declaration,
      local,
      ...(await ancestryOf(linker, place)),
    });
  }

  function factsOf(name: string): TypeFacts | undefined {
    const declaration = outline?.declarations.get(name);
    const local = isPrivate(name);
    return (
      facts.get(name) ??
      (declaration && { declaration, local, ancestors: new Set(), complete: false })
    );
  }

  const owner = outline?.declarations.get(user.declaration.owner ?? '');
  const parameters = [...(owner?.typeParameters ?? []), ...user.declaration.typeParameters];
  return { factsOf, newName, parameters: parameters.map(({ name }) => name) };
}
