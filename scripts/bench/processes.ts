import { execFile, fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";

export type Variables = Record<string, string>;

export interface Child {
  /** Sends a message and returns the number that comes back. */
  ask(question: string): Promise<number>;
  stop(): Promise<unknown>;
}

const cleanups: (() => unknown)[] = [];

export function onCleanup(cleanup: () => unknown): void {
  cleanups.push(cleanup);
}

/** Undoes, newest first, all that was started since the last call. */
export async function cleanUp(): Promise<void> {
  while (cleanups.length > 0) await cleanups.pop()?.();
}

/** None of the developer's own settings reach a contender. */
function environment(added: Variables): NodeJS.ProcessEnv {
  const isSetting = /^((BETTER_|NEXT)?AUTH_|DATABASE_URL$|BASE_PATH$|BUILD_STANDALONE$)/;
  const kept = Object.entries(process.env).filter(([name]) => !isSetting.test(name));
  return {
    ...Object.fromEntries(kept),
    NODE_ENV: "production",
    NEXT_TELEMETRY_DISABLED: "1",
    ...added,
  };
}

export function nextBin(app: string): string {
  return createRequire(join(app, "package.json")).resolve("next/dist/bin/next");
}

/** Runs a Node script to its end. */
export async function runNode(cwd: string, args: string[], env: Variables = {}): Promise<void> {
  await promisify(execFile)(process.execPath, args, { cwd, env: environment(env) });
}

/** Starts a Node script that lives until the next `cleanUp`, and waits until it prints "Ready". */
export async function startNode(
  script: string,
  args: string[],
  options: { cwd?: string; env?: Variables; execArgv?: string[]; isQuiet?: boolean } = {},
): Promise<Child> {
  const env = environment(options.env ?? {});
  const errors = options.isQuiet ? "ignore" : 2;
  const child = fork(script, args, { ...options, env, stdio: ["ignore", "pipe", errors, "ipc"] });
  const exited = once(child, "exit");
  // Asked gently, Next waits for our open connections to close.
  const stop = async (): Promise<unknown> => child.kill("SIGKILL") && exited;
  onCleanup(stop);
  await new Promise<void>((resolve, reject) => {
    child.stdout?.on("data", (text: Buffer) => text.includes("Ready") && resolve());
    exited.then(() => reject(new Error(`${script} stopped as it started`)), reject);
  });
  return {
    stop,
    async ask(question) {
      child.send(question);
      const [answer] = await once(child, "message");
      return answer;
    },
  };
}
