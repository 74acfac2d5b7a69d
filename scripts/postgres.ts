import { spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, closeSync, cpSync, openSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { freePort } from "./loopback";
import { fetchedPgCtl, installedPgCtl } from "./postgres-binaries";
import { tempFolder } from "./temp-folder";

const NOBODY = { uid: 65_534, gid: 65_534 };

export interface Postgres {
  url: string;
  start(): Promise<unknown>;
  /** As in a crash: connections are cut, and the next start recovers from the log. */
  stop(): Promise<unknown>;
  remove(): Promise<void>;
}

/** A real server on loopback for tests and the benchmark. It is the machine's own, unless a `fetched` one is given. */
export async function startPostgres(fetched?: string): Promise<Postgres> {
  const installed = fetched ? undefined : installedPgCtl();
  let pg_ctl = installed ?? fetched ?? fetchedPgCtl();
  const folder = tempFolder();

  // PostgreSQL will not run as root, and another user may not be able to reach node_modules.
  const user = process.getuid?.() === 0 ? NOBODY : undefined;
  if (user) chownSync(folder.path, user.uid, user.gid);
  if (user && !installed) {
    cpSync(dirname(dirname(pg_ctl)), join(folder.path, "native"), {
      recursive: true,
      verbatimSymlinks: true,
    });
    pg_ctl = join(folder.path, "native/bin/pg_ctl");
  }
  const control = async (...args: string[]): Promise<void> => {
    // A file and not a pipe, which on Windows the server would inherit and keep open.
    const outputPath = join(folder.path, `${args[0]}.txt`);
    const output = openSync(outputPath, "w");
    const child = spawn(pg_ctl, [...args, "--silent", "--pgdata", "data"], {
      ...user,
      cwd: folder.path,
      env: { ...process.env, LC_ALL: "C" },
      stdio: ["ignore", output, output],
    });
    const [code] = await once(child, "exit").finally(() => closeSync(output));
    if (code !== 0) throw new Error(`pg_ctl ${args[0]} failed: ${readFileSync(outputPath)}`);
  };

  const port = await freePort();
  const start = (): Promise<unknown> =>
    control("start", "--log", "log", "-o", `-p ${port} -h 127.0.0.1 -c unix_socket_directories=`);
  const stop = (): Promise<unknown> => control("stop", "--mode", "immediate");
  const remove = async (): Promise<void> => {
    await stop().catch(() => {});
    folder.remove();
  };

  try {
    await control("initdb", "-o", "--username=foyer --auth=trust --encoding=UTF8 --no-sync");
    await start();
  } catch (cause) {
    await remove();
    // A fetched copy cannot be started there, and the machine's own cannot enter the folder.
    if (!user || !/EACCES|Permission denied/.test(String(cause))) throw cause;
    throw new Error(
      `Under root, PostgreSQL runs as "nobody", who cannot run programs in ${dirname(folder.path)}. Set TMPDIR to a folder that is open to all users.`,
      { cause },
    );
  }
  return { url: `postgres://foyer@127.0.0.1:${port}/postgres`, start, stop, remove };
}
