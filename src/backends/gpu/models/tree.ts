import source from '../../../../shaders/tree/interpret.wgsl?raw';
import { bounded } from '../../../models/numbers.js';
import { Linker } from '../../../models/tree/linker.js';
import { treeGrammar, type TreeSpec } from '../../../models/tree/spec.js';
import {
  ADD,
  DIV,
  FIRST_INPUT,
  FIRST_SLOT,
  MAX,
  MIN,
  MUL,
  STACK,
  SUB,
} from '../../../models/tree/symbols.js';
import type { Workspace } from '../device/workspace.js';
import type { RowKernel } from './plain.js';

/** The slots of the stack that most instructions keep to. */
const SHALLOW = 4;

/** One interpreter for all trees. The host links each batch, and sends up its code. */
export function treeKernel(workspace: Workspace, spec: TreeSpec, inputs: number): RowKernel {
  const grammar = treeGrammar(spec, inputs);
  const linker = new Linker(grammar);
  const mostWords = 1 + linker.code.length;
  const code = workspace.scratch(4 * mostWords);
  let words = new Float32Array();
  let longest = 0;
  return {
    sources: [source],
    constants: {
      ADD,
      SUB,
      MUL,
      DIV,
      MIN,
      MAX,
      FIRST_SLOT,
      FIRST_INPUT,
      SHALLOW,
      DEEP: STACK - SHALLOW,
    },
    buffers: { code },
    convert: bounded,
    rowWork: () => longest,
    chunkRows: workspace.shape.chunkRows,
    upload(genomes) {
      const count = genomes.length / grammar.maxNodes;
      if (words.length < count * mostWords) words = new Float32Array(count * mostWords);
      const starts = new Uint32Array(words.buffer, 0, count);
      let end = count;
      longest = 0;
      for (let index = 0; index < count; index++) {
        linker.link(genomes, index * grammar.maxNodes);
        starts[index] = end;
        for (let word = 0; word < linker.length; word++) words[end++] = linker.code[word];
        longest = Math.max(longest, linker.length);
      }
      workspace.write(code(), words.subarray(0, end));
    },
  };
}
