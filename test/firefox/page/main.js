// What the tests call in the page. Arrays arrive and leave as plain ones.
import { createEvaluator, modelFromJson, optimise, train } from 'wowa-gpu';

const onGpu = ({ data, ...options }) => ({
  ...options,
  data: Float64Array.from(data),
  backend: 'gpu',
});

globalThis.calls = {
  async evaluate(options, genomes) {
    const evaluator = await createEvaluator(onGpu(options));
    try {
      return [...(await evaluator.evaluate(Float32Array.from(genomes)))];
    } finally {
      evaluator.dispose();
    }
  },
  train: (options) => train(onGpu(options)),
  predict: async (file, data) => [
    ...(await modelFromJson(file).predictAsync(Float64Array.from(data))),
  ],
  optimise,
};
