/** A byte offset in the memory of the kernels. */
export type Address = number;

type RankingKernel<Result> = (
  scores: Address,
  weights: Address,
  rows: number,
  anchors: number,
  workspace: Address,
) => Result;

/** The exports of wasm/index.ts. */
export interface Kernels {
  sumSquares(scores: Address, targets: Address, weights: Address, rows: number): number;
  sumMoments(
    scores: Address,
    anchor: Address,
    targets: Address,
    weights: Address,
    rows: number,
    sums: Address,
  ): void;
  pairsBytes(rows: number, anchors: number): number;
  countPairs: RankingKernel<number>;
  curveBytes(rows: number, anchors: number): number;
  traceCurve: RankingKernel<void>;
  averagePrecision(negativeWorth: number): number;
  recallAt(anchorsArePositive: boolean, rate: number): number;
  areaUpTo(anchorsArePositive: boolean, rate: number): number;
  equalErrorRate(anchorsArePositive: boolean): number;
  queriesBytes(longest: number, depth: number): number;
  sumNdcg(
    scores: Address,
    bounds: Address,
    lists: number,
    depth: number,
    gains: Address,
    worths: Address,
    workspace: Address,
  ): number;
  sumReciprocalRanks(scores: Address, bounds: Address, lists: number, depth: number): number;

  treeBytes(): number;
  interpretTree(
    code: Address,
    columns: Address,
    pitch: number,
    rows: number,
    workspace: Address,
    largest: number,
    smallest: number,
    smallestDivisor: number,
    scores: Address,
  ): void;
  matchRules(
    genome: Address,
    genes: number,
    ruleGenes: number,
    columns: Address,
    pitch: number,
    rows: number,
    scores: Address,
  ): void;

  quantifierBytes(inputs: number): number;
  buildQuantifiers(
    genomes: Address,
    count: number,
    inputs: number,
    interpolation: number,
    to: Address,
  ): void;
  locateSubsets(bitSets: Address, count: number, inputs: number, to: Address): void;
  subsetSumBytes(inputs: number): number;
  buildTable(
    quantifiers: Address,
    inputs: number,
    subsets: Address,
    count: number,
    sums: Address,
    table: Address,
  ): void;
  scoreChains(
    table: Address,
    values: Address,
    chains: Address,
    indexBytes: number,
    depth: number,
    rows: number,
    tile: Address,
    scores: Address,
    pitch: number,
  ): void;
  scoreDirectly(
    quantifiers: Address,
    inputs: number,
    values: Address,
    order: Address,
    rows: number,
    rests: Address,
    scores: Address,
    pitch: number,
  ): void;
  multiplyFactor(
    table: Address,
    factor: Address,
    panels: number,
    columns: number,
    totals: Address,
  ): void;
}
