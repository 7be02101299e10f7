import * as library from '../../src/index.js';
import { projectRoot, sounding } from '../support/cli.js';

/** One version of Sounding. Each scenario runs on the release to record, and on this code to test. */
export interface Product {
  root: string;
  library: typeof library;
  sounding: typeof sounding;
}

export const today: Product = { root: projectRoot, library, sounding };

/** What a command prints. A failed gate is a result like any other. */
export async function printed(product: Product, cwd, args, options?) {
  const { code, stdout, stderr } = await product.sounding(cwd, args, options);
  if (code > 1) throw new Error(`sounding ${args.join(' ')}: ${stderr}`);
  return stdout;
}
