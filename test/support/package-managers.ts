import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { tempFolder } from "../../scripts/temp-folder";
import { withoutSettings } from "./next-server";
import { copySite } from "./project-copy";

const VERSIONS = { pnpm: "12.30.1", bun: "1.5.0" };

/** A fresh clone with nothing installed, and a terminal in it that has this package manager. */
export function cloneWith(manager: keyof typeof VERSIONS) {
  const [tools, project] = [tempFolder(), tempFolder()];
  const manifest = {
    dependencies: { [manager]: VERSIONS[manager] },
    allowScripts: { [manager]: true },
  };
  writeFileSync(join(tools.path, "package.json"), JSON.stringify(manifest));
  execSync("npm install --no-audit --no-fund --prefer-offline", { cwd: tools.path, stdio: "pipe" });
  copySite("foyer", project.path);

  // Nothing of the npm that runs the tests, nor the programs of this project's packages.
  const inherited = Object.entries(withoutSettings()).filter(
    ([name]) => !/^npm_(package|lifecycle|execpath|config_(local|user_agent))/.test(name),
  );
  const folders = process.env.PATH.split(delimiter).filter((one) => !one.endsWith(".bin"));
  const PATH = [join(tools.path, "node_modules/.bin"), ...folders].join(delimiter);

  const start = (command: string, env = {}) => {
    const child = spawn(`${command} 2>&1`, {
      cwd: project.path,
      env: { ...Object.fromEntries(inherited), PATH, DO_NOT_TRACK: "1", ...env },
      shell: true,
      stdio: ["ignore", "pipe", "ignore"],
      detached: true,
    });
    let output = "";
    child.stdout.setEncoding("utf8").on("data", (text) => {
      output += text;
    });
    const exited = once(child, "close").then(([code]) => code);
    return {
      exited,
      output: () => output,
      /** As Ctrl+C does. */
      async interrupt() {
        if (child.exitCode === null && !child.signalCode) process.kill(-child.pid, "SIGINT");
        await exited;
      },
    };
  };

  return {
    path: project.path,
    start,
    async run(command: string, env = {}) {
      const { exited, output } = start(command, env);
      if ((await exited) !== 0) throw new Error(`${command} failed:\n${output()}`);
      return output();
    },
    remove() {
      tools.remove();
      project.remove();
    },
  };
}
