import type { Random } from '../../support/random.js';
import type { Genes } from './genome.js';

/**
 * Fills individuals of `length` genes from a Kronecker sequence on the square roots of the primes,
 * shifted so that islands differ. `place` turns a position in [0, 1) into a gene.
 */
export function fillEvenly(
  genes: Genes,
  length: number,
  random: Random,
  place: (position: number, gene: number) => number,
): void {
  for (let gene = 0, prime = 2; gene < length; gene++, prime = primeAfter(prime)) {
    const stride = Math.sqrt(prime) % 1;
    let position = random();
    for (let at = gene; at < genes.length; at += length) {
      position += position + stride >= 1 ? stride - 1 : stride;
      genes[at] = place(position, gene);
    }
  }
}

function primeAfter(prime: number): number {
  for (let candidate = prime + 1; ; candidate++) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) return candidate;
  }
}
