import { withContents } from '../../data/read/open.js';
import { nameOf } from '../../data/read/read-table.js';
import { collect, type FileSource } from '../../data/read/source.js';
import { InputError } from '../../support/errors.js';
import { modelFromJson } from './file.js';
import { columnNames, type Model, MODEL_FORMAT } from './model.js';

/** Reads a model file, or a solution that the PHP package wowa-training saved. */
export async function readModel(
  source: FileSource,
  { name = nameOf(source) }: { name?: string } = {},
): Promise<Model> {
  const file = await withContents(source, { name, notices: [] }, async (contents) => {
    if (contents.format === 'json') {
      const { parseJson } = await import('../../data/read/documents/parse-json.js');
      return parseJson(new TextDecoder().decode(await collect(contents.pieces, name)), name);
    }
    if (contents.format === 'php') {
      const { unserialize } = await import('../../data/read/documents/php.js');
      return fileOfSolution(unserialize(await collect(contents.pieces, name), name), name);
    }
    const empty = contents.format === 'csv' && contents.start.trim() === '';
    throw new InputError(
      `${name} is ${empty ? 'empty, so it is ' : ''}not a model file or a PHP solution.`,
    );
  });
  try {
    return modelFromJson(file);
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${name}: ${error.message}`);
    throw error;
  }
}

function fileOfSolution(solution: unknown, name: string): object {
  const { weights_w: w, weights_p: p } = Object(solution) as Record<string, unknown>;
  if (!Array.isArray(w) || !Array.isArray(p)) {
    throw new InputError(`${name} is not a PHP solution: it lacks weights_w or weights_p.`);
  }
  const columns = columnNames(undefined, p.length);
  return { ...MODEL_FORMAT, kind: 'wowa', interpolation: 'torra', w, p, columns };
}
