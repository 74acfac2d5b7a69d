const REDRAW_MS = 100;

export const whole = (count: number): string => count.toLocaleString("en");

/** One line that is drawn over again. It shows only on a terminal, so that a log stays clean. */
export class Progress {
  private drawnAt = -Infinity;

  constructor(private readonly terminal: NodeJS.WriteStream = process.stderr) {}

  show(step: string, done?: number, total?: number): void {
    if (!this.terminal.isTTY || performance.now() < this.drawnAt + REDRAW_MS) return;
    this.drawnAt = performance.now();
    const counts = [done, total].flatMap((count) => (count === undefined ? [] : whole(count)));
    const line = counts.length > 0 ? `${step}: ${counts.join(" of ")}` : step;
    this.terminal.write(`\r${line.slice(0, (this.terminal.columns || 80) - 1)}\x1b[K`);
  }

  clear(): void {
    if (this.terminal.isTTY) this.terminal.write("\r\x1b[K");
  }
}
