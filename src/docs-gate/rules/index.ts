import { admonition } from './admonition.js';
import { admonitionStyle } from './admonition-style.js';
import { brokenAnchor } from './broken-anchor.js';
import { brokenInclude } from './broken-include.js';
import { brokenLink, missingImage } from './broken-link.js';
import { brokenNavigation } from './broken-navigation.js';
import { codeFence } from './code-fence.js';
import { codeLanguage } from './code-language.js';
import { duplicateAnchor } from './duplicate-anchor.js';
import { emptySection } from './empty-section.js';
import { frontMatter } from './front-matter.js';
import { frontMatterField } from './front-matter-field.js';
import { headingCase } from './heading-case.js';
import { headingLevel } from './heading-level.js';
import { imageAlt } from './image-alt.js';
import { mdxSyntax } from './mdx-syntax.js';
import { pageTitle } from './page-title.js';
import { placeholder } from './placeholder.js';
import type { PageRule, SiteRule, StyleRule } from './rule.js';
import { sectionOrder } from './section-order.js';
import { sidebarPosition } from './sidebar-position.js';
import { speechLevel } from './speech-level.js';
import { terminology } from './terminology.js';
import { unlistedPage } from './unlisted-page.js';
import { untranslated } from './untranslated.js';
import { voice } from './voice.js';

export const pageRules: PageRule[] = [
  frontMatter,
  codeFence,
  mdxSyntax,
  admonition,
  duplicateAnchor,
  brokenLink,
  brokenAnchor,
  missingImage,
  brokenInclude,
];

export const styleRules: StyleRule[] = [
  frontMatterField,
  pageTitle,
  headingLevel,
  headingCase,
  sectionOrder,
  terminology,
  voice,
  speechLevel,
  placeholder,
  emptySection,
  untranslated,
  admonitionStyle,
  codeLanguage,
  imageAlt,
];

export const siteRules: SiteRule[] = [brokenNavigation, unlistedPage, sidebarPosition];
