export type { Adapter, Backend, BackendUse, Evaluator } from './backends/backend.js';
export { type Devices, listDevices } from './backends/gpu/devices.js';
export type { Rows } from './data/dataset.js';
export type { WordRows } from './data/word-rows.js';
export { type JoinOptions, joinTables } from './data/join/join.js';
export { type Predictions, predictionsToCsv, predictionsToJson } from './data/table/predictions.js';
export { predictionsToRun } from './data/table/run-file.js';
export type { Missing, Preparation, PreparationOptions } from './data/preparation/preparation.js';
export { type ReadOptions, readTable } from './data/read/read-table.js';
export type { FileSource } from './data/read/source.js';
export type { Scale } from './data/preparation/scaling.js';
export type { SplitOptions } from './data/splitters/keys.js';
export type { ColumnReading } from './data/table/reading.js';
export type { Finding } from './data/findings/finding.js';
export { inspectColumns } from './data/findings/inspect.js';
export type { SelectOptions } from './data/table/options.js';
export { selectData, type TrainingData } from './data/table/select.js';
export type { Column, Joined, Table } from './data/table/table.js';
export type { CellOptions, TargetOptions } from './data/table/target.js';
export type { SearchOptions } from './evolution/config/options.js';
export type { Progress, StopReason } from './evolution/engine/run.js';
export type { SavedPopulation } from './evolution/files/saved.js';
export {
  compareBackends,
  type CompareFitnessOptions,
  type FitnessComparison,
} from './fitness/compare.js';
export type { FitnessData } from './fitness/data.js';
export type { FitnessOptions } from './fitness/definition.js';
export {
  compareKernels,
  type CompareKernelsOptions,
  type KernelComparison,
} from './fitness/kernels/compare.js';
export { createFitness, type FitnessEvaluator } from './fitness/evaluator.js';
export { optimise } from './fitness/optimise.js';
export type {
  FitnessSearchOptions,
  FitnessSearchResult,
  OptimiseOptions,
  OptimiseProgress,
  OptimiseResult,
} from './fitness/options.js';
export { assess, type Assessment, type AssessOptions } from './metrics/assess.js';
export {
  describeMetric,
  type Measures,
  type Metric,
  type MetricDescription,
} from './metrics/metric.js';
export type { ThresholdGoal } from './metrics/threshold-goal.js';
export type { Decisions, Threshold } from './metrics/thresholds.js';
export type { CustomSpec, WgslFunction } from './models/custom/spec.js';
export type { ModelKind, ModelOption } from './models/kinds.js';
export type { Explanation } from './models/reasons/explain.js';
export type { RulesSpec } from './models/rules/spec.js';
export type { TreeSpec } from './models/tree/spec.js';
export { wowa, type WowaOptions } from './models/wowa/operator.js';
export type { PhpWeights } from './models/wowa/php.js';
export type { Interpolation } from './models/wowa/quantifier.js';
export { createReport, type ReportOptions } from './report/create.js';
export { type DrawnReport, drawReport } from './report/draw/page.js';
export { drawMonitoring } from './report/draw/monitoring.js';
export type { Report, ReportThreshold } from './report/report.js';
export { InputError } from './support/errors.js';
export type { Notice } from './support/notices.js';
export type { Seed } from './support/random.js';
export {
  assessTable,
  monitorTable,
  predictTable,
  type TableAssessment,
} from './training/model/apply.js';
export type { Monitoring } from './training/monitor/result.js';
export type { Baseline } from './metrics/needs.js';
export { plainMean } from './training/validation/baselines.js';
export type { QueryComparison, QueryFigures } from './training/validation/by-query.js';
export type { Estimate } from './training/validation/interval.js';
export { type CheckpointSummary, readCheckpoint } from './training/checkpoint/summary.js';
export {
  type BackendTiming,
  type CompareOptions,
  type Comparison,
} from './training/scoring/compare.js';
export {
  crossValidate,
  type CrossValidateOptions,
  type FoldProgress,
} from './training/validation/cross-validate.js';
export {
  trainAndValidate,
  type TrainAndValidateOptions,
  type ValidatedResult,
} from './training/validation/train-and-validate.js';
export type { CrossValidation, Fold, HeldOut } from './training/validation/results.js';
export type { Stability } from './training/validation/stability.js';
export type { Difference } from './training/validation/verdict.js';
export { createEvaluator, type EvaluatorOptions } from './training/scoring/evaluator.js';
export { exportCode } from './training/export/export-code.js';
export type { Language } from './training/export/plan.js';
export { exportToPhp } from './training/model/php.js';
export { modelFromJson } from './training/model/file.js';
export {
  describeModel,
  type ModelDescription,
  type TermDescription,
} from './training/model/description.js';
export type { Calibration, Model } from './training/model/model.js';
export type { Objective } from './training/objectives.js';
export type { ScoringProgress, TrainOptions, TrainProgress } from './training/options.js';
export { readModel } from './training/model/read.js';
export { parseRules } from './training/model/rule-text.js';
export type { FrontModel, TrainResult } from './training/train-result.js';
export { TrainingError } from './training/search/search.js';
export { train } from './training/train.js';
