/**
 * Lets installations take turns. Each gets one job per round, and one that holds a slot yields to
 * one that holds none, but no slot stays empty while anything waits.
 */
export class Turns {
  #served = new Set<string>();

  /** `claim` takes a job of any installation but those it is given. */
  async next<Job extends { groupId?: string | null }>(
    running: readonly string[],
    claim: (skipped: string[]) => Promise<Job | undefined>,
  ): Promise<Job | undefined> {
    let job = await claim([...this.#served, ...running]);
    if (!job && this.#served.size > 0) {
      this.#served.clear();
      job = await claim([...running]);
    }
    if (!job && running.length > 0) job = await claim([]);
    if (job?.groupId) this.#served.add(job.groupId);
    return job;
  }
}
