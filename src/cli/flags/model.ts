import type { Command } from 'commander';
import { InputError, type ModelOption, type WgslFunction } from 'wowa-gpu';
import { readWhole } from '../io/files.js';
import { number } from './common.js';

/** The genes of a WGSL function. */
export type GeneFlags = Partial<Pick<WgslFunction, 'genes' | 'min' | 'max'>>;

export interface ModelFlags extends GeneFlags {
  model?: string;
}

export function addGeneFlags(command: Command): Command {
  return command
    .option('--genes <n>', 'how many genes the WGSL function takes', number)
    .option('--min <a,b,...>', 'their lower bound: one for all, or one for each', bounds)
    .option('--max <a,b,...>', 'their upper bound', bounds);
}

export function addModelFlags(command: Command): Command {
  return addGeneFlags(
    command
      .optionsGroup('Model:')
      .option('--model <kind>', 'wowa (the default), tree, rules, or a .wgsl file of your own'),
  );
}

export function isWgsl(path: string): boolean {
  return /\.wgsl$/i.test(path);
}

function bounds(text: string): number | number[] {
  return text.includes(',') ? text.split(',').map(number) : number(text);
}

async function readWgsl(path: string, { genes, min, max }: GeneFlags): Promise<WgslFunction> {
  if (genes === undefined || min === undefined || max === undefined) {
    throw new InputError('A WGSL function needs --genes, --min and --max.');
  }
  return { wgsl: await readSource(path), name: path, genes, min, max };
}

export function readSource(path: string): Promise<string> {
  return readWhole('read', path, String);
}

/** Turns the flags into the option `model`. A config's settings for the same kind stay. */
export async function loadModelFlags<Flags extends ModelFlags>(
  { model, genes, min, max, ...others }: Flags,
  configured?: ModelOption,
): Promise<Omit<Flags, keyof ModelFlags> & { model?: ModelOption }> {
  if (model !== undefined && isWgsl(model)) {
    return {
      ...others,
      model: { kind: 'custom', ...(await readWgsl(model, { genes, min, max })) },
    };
  }
  if ((genes ?? min ?? max) !== undefined) {
    throw new InputError('--genes, --min and --max go with --model FILE.wgsl.');
  }
  if (model === undefined || model.toLowerCase() === String(Object(configured).kind).toLowerCase())
    return others;
  return { ...others, model: model as ModelOption };
}
