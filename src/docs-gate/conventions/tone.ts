import type { Page } from '../page/page.js';

const person = /\b(?:([Yy]our?)|([Ww]e|[Oo]ur)|[Tt]he user (?:should|must|can|needs?|may))\b/g;

export function voicesOf(page: Page): { value: 'you' | 'we' | 'the user'; at: number }[] {
  return [...page.prose.matchAll(person)].map((match) => {
    const others = match[2] ? 'we' : 'the user';
    return { value: match[1] ? 'you' : others, at: match.index };
  });
}

const passive = /\b(?:is|are|was|were|be|been) (?:\w+ly )?(?:\w{3,}ed|given|written|shown|made)\b/g;

/** For English pages of at least five sentences. */
export function verbVoiceOf(page: Page): 'active' | 'passive' | undefined {
  const sentences = page.prose.match(/[a-z][.!?:](\s|$)/g)?.length ?? 0;
  if (sentences < 5 || !/\bthe\b/i.test(page.prose)) return undefined;
  return (page.prose.match(passive)?.length ?? 0) / sentences > 0.6 ? 'passive' : 'active';
}

const koreanEnding = /[가-힣]{1,3}(?=[.!?]+(?:\s|$)|[ \t]*$)/gm;

/** Requests in `-세요` are left out: pages at either polite level use them. */
export function speechLevelsOf(page: Page) {
  return [...page.prose.matchAll(koreanEnding)].flatMap((match) => {
    const [ending] = match;
    const value = levelOf(ending);
    const isQuoted = /^\s*(#|>(?! *\[!))/.test(page.lines.text(page.lines.at(match.index)));
    return value && !isQuoted ? [{ value, ending, at: match.index }] : [];
  });
}

function levelOf(ending: string): '합쇼체' | '해요체' | '해라체' | undefined {
  if (/((?<!아)니다|니까|십시오|시다)$/.test(ending)) return '합쇼체';
  if (/[아어해예에돼져여워네줘와봐라려게]요$/.test(ending)) return '해요체';
  return /([한된는있없이했였었같]|아니)다$/.test(ending) ? '해라체' : undefined;
}
