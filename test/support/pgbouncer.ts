import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { freePort } from "../../scripts/loopback";
import { tempFolder } from "../../scripts/temp-folder";

const NOBODY = { uid: 65_534, gid: 65_534 };
const PGBOUNCER = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"]
  .map((folder) => join(folder, "pgbouncer"))
  .find(existsSync);

/** PgBouncer in transaction mode on loopback, until the test ends. Returns the URL through it. */
export async function startPgBouncer(directUrl: string, serverConnections: number) {
  if (!PGBOUNCER)
    throw new Error("PgBouncer is not installed. On Debian: apt-get install pgbouncer");
  const [direct, port, folder] = [new URL(directUrl), await freePort(), tempFolder()];
  chmodSync(folder.path, 0o755);
  writeFileSync(join(folder.path, "users"), `"${direct.username}" "${direct.password}"\n`);
  writeFileSync(
    join(folder.path, "pgbouncer.ini"),
    [
      "[databases]",
      `* = host=${direct.hostname} port=${direct.port || 5432}`,
      "[pgbouncer]",
      "listen_addr = 127.0.0.1",
      `listen_port = ${port}`,
      "unix_socket_dir =",
      "auth_type = trust",
      "auth_file = users",
      "pool_mode = transaction",
      `default_pool_size = ${serverConnections}`,
      "server_round_robin = 1",
    ].join("\n"),
  );
  // It will not run as root.
  const user = process.getuid?.() === 0 ? NOBODY : undefined;
  const child = spawn(PGBOUNCER, ["pgbouncer.ini"], { ...user, cwd: folder.path });
  const exited = once(child, "close").finally(folder.remove);
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await exited;
  });

  let output = "";
  child.stderr.on("data", (text) => {
    output += text;
  });
  while (!output.includes("process up")) {
    if (child.exitCode !== null) throw new Error(`PgBouncer did not start:\n${output}`);
    await sleep(20);
  }
  return Object.assign(direct, { host: `127.0.0.1:${port}` }).href;
}
