import { createHash } from "node:crypto";

/** Every choice of one world. They follow from its name alone, so it can be replayed by itself. */
export class Dice {
  private state: number;

  constructor(name: string) {
    this.state = createHash("sha256").update(name).digest().readInt32LE();
  }

  /** Mulberry32: from 0 up to 1. */
  private next() {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  chance(share: number) {
    return this.next() < share;
  }

  one<T>(choices: Iterable<T>): T | undefined {
    const all = [...choices];
    return all[Math.floor(this.next() * all.length)];
  }

  /** Blind steps are nearly all refused, so most get a choice with which they may work. */
  mostly<T>(choices: Iterable<T>, isPromising: (choice: T) => unknown): T | undefined {
    const all = [...choices];
    if (this.chance(0.12)) return this.one(all);
    return this.one(all.filter(isPromising));
  }

  weighted<T>(choices: [T, number][]): T {
    let left = this.next() * choices.reduce((sum, [, weight]) => sum + weight, 0);
    for (const [choice, weight] of choices) {
      left -= weight;
      if (left < 0) return choice;
    }
    return choices[0][0];
  }
}
