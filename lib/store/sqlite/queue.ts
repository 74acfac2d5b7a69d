/** Lets callers in one at a time, in the order that they came. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();
  /** How many callers are waiting for their turn. */
  waiting = 0;

  /** Resolves to the function that ends the turn, or to undefined if no turn came in time. */
  async enter(patienceMs: number): Promise<(() => void) | undefined> {
    const ahead = this.last;
    let leave = (): void => {};
    const turn = new Promise<void>((resolve) => {
      leave = resolve;
    });
    this.last = ahead.then(() => turn);

    this.waiting++;
    const isOurTurn = await new Promise<boolean>((resolve) => {
      const timer = setTimeout(resolve, patienceMs, false);
      ahead.then(() => {
        clearTimeout(timer);
        resolve(true);
      });
    });
    this.waiting--;
    if (isOurTurn) return leave;
    leave();
    return undefined;
  }
}
