// The CPU backend's kernels, in AssemblyScript. They own no memory: the host lays it out and passes
// addresses. src/backends/cpu/kernels.ts declares the same functions.

export { curveBytes, traceCurve } from './metrics/curve';
export { sumMoments, sumSquares } from './metrics/distance';
export { countPairs, pairsBytes } from './metrics/pairs';
export { queriesBytes, sumNdcg, sumReciprocalRanks } from './metrics/queries';
export { areaUpTo, averagePrecision, equalErrorRate, recallAt } from './metrics/ranking';
export { matchRules } from './rules/match';
export { interpretTree, treeBytes } from './tree/interpret';
export { scoreDirectly } from './wowa/direct';
export { multiplyFactor } from './wowa/factor';
export { buildQuantifiers } from './wowa/quantifier';
export { quantifierBytes } from './wowa/record';
export { buildTable, locateSubsets, scoreChains, subsetSumBytes } from './wowa/table';
