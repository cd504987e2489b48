// In a population that outgrows the caches, a member drawn at random costs more to fetch than to
// breed. So draws there come in runs: a random member, and then those after it. Each draw is as
// uniform as ever, and only its independence of the draws for other offspring is given up.

/** Members in one run. */
export const RUN = 64;

/** `genes` are those of each member that a draw fetches. */
export function drawsInRuns(members: number, genes = 1): boolean {
  return members >= 2 ** 17 || (members >= 2 ** 14 && members * genes >= 2 ** 19);
}
