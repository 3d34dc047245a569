/** Thrown by a method that has used up its budget, or has met something that it cannot handle. */
export class GiveUp extends Error {}

/** Counts work, not time, so that the same input always gets the same answer. */
export class Budget {
  private readonly balances = new Map<string, number>();
  private account = '';
  private left: number;

  /** What is spent is also taken from `parent`, of which this budget is a part. */
  constructor(
    private readonly work: number,
    private readonly parent?: Budget,
  ) {
    this.left = work;
  }

  /** Each account has the whole budget, so that one hard question does not starve another. */
  chargeTo(account: string): void {
    this.balances.set(this.account, this.left);
    this.account = account;
    this.left = this.balances.get(account) ?? this.work;
  }

  allows(work: number): boolean {
    return work <= this.left && (this.parent?.allows(work) ?? true);
  }

  spend(work: number): void {
    if (work > this.left) throw new GiveUp();
    this.parent?.spend(work);
    if (this.left !== Infinity) this.left -= work;
  }
}

/** The result of `work`, or undefined if it gives up. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    return unlessGivenUp(error);
  }
}

export function unlessGivenUp(error: unknown): undefined {
  if (!(error instanceof GiveUp)) throw error;
}
