// What the tests call in the page. Arrays arrive and leave as plain ones.
import { createEvaluator, modelFromJson, optimise, train } from 'wowa-gpu';
import { fitnessCalls } from './fitness.js';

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
  /** The same, with the adapter presented as software or as hardware. */
  async evaluateAs(software, options, genomes) {
    const { prototype } = GPUAdapterInfo;
    const real = Object.getOwnPropertyDescriptor(prototype, 'isFallbackAdapter');
    Object.defineProperty(prototype, 'isFallbackAdapter', { value: software, configurable: true });
    try {
      return await globalThis.calls.evaluate(options, genomes);
    } finally {
      delete prototype.isFallbackAdapter;
      if (real) Object.defineProperty(prototype, 'isFallbackAdapter', real);
    }
  },
  /** For each of several calls: its milliseconds, and the empty submits during it. */
  async watchCalls(options, genomes) {
    const evaluator = await createEvaluator(onGpu(options));
    const submit = Reflect.get(GPUQueue.prototype, 'submit');
    const calls = [];
    GPUQueue.prototype.submit = function (commands) {
      calls.at(-1).nudges += Number(commands.length === 0);
      submit.call(this, commands);
    };
    while (calls.length < 21) {
      const call = { nudges: 0, milliseconds: -performance.now() };
      calls.push(call);
      await evaluator.evaluate(Float32Array.from(genomes));
      call.milliseconds += performance.now();
    }
    GPUQueue.prototype.submit = submit;
    evaluator.dispose();
    return calls;
  },
  train: (options) => train(onGpu(options)),
  predict: async (file, data) => [
    ...(await modelFromJson(file).predictAsync(Float64Array.from(data))),
  ],
  optimise,
  ...fitnessCalls,
};
