import { existsSync, readFileSync } from "node:fs";
import nextEnv from "@next/env";
import { envFileProblems, keptSyntaxProblems } from "../../lib/config/env-files";
import { cleanEnvironment, type Environment } from "../../lib/config/environment";
import { scriptCommand } from "../../lib/config/package-manager.mjs";
import { type Finding, note, ok, problem, problemFrom, warning } from "./findings";

interface Source {
  file?: string;
  isProduction: boolean;
}

/** Through Next's own loader, so that the doctor sees just what the app will. */
export function loadEnvironment({ file, isProduction }: Source): {
  env: Environment;
  findings: Finding[];
} {
  const shell = { ...process.env };
  const findings: Finding[] = [];
  const log = {
    info: (): void => {},
    error: (message: string): void =>
      void findings.push(
        problem(message, "Make the file readable, and let no value refer to itself with a $"),
      ),
  };

  const files = file
    ? [{ path: file, contents: readFileSync(file, "utf8"), env: {} }]
    : nextEnv.loadEnvConfig(process.cwd(), !isProduction, log, true).loadedEnvFiles;
  if (file) nextEnv.processEnv(files, undefined, log, true);

  const paths = files.map(({ path }) => path);
  const mode = file ? "" : ` for ${isProduction ? "production" : "development"}`;
  findings.unshift(ok(`Read ${paths.join(", ") || "no env file"}${mode}`));
  findings.push(...paths.flatMap((path) => envFileProblems(path, process.env)).map(problemFrom));
  for (const text of keptSyntaxProblems(shell)) {
    const [message = text, fix = ""] = text.split(". ");
    findings.push(warning(message, fix));
  }

  for (const name of new Set(files.flatMap(({ env }) => Object.keys(env)))) {
    findings.push(...checkAgainstShell(name, shell[name]));
  }
  const namesIn = (path: string): string[] =>
    Object.keys(files.find((one) => one.path === path)?.env ?? {});
  for (const name of namesIn(".env.local").filter((one) =>
    namesIn(".env.production").includes(one),
  )) {
    findings.push(
      warning(
        `${name} is also in .env.local, which wins over .env.production`,
        "Move the development value to .env.development.local",
      ),
    );
  }
  if (!file && !isProduction && hasProductionFiles()) {
    findings.push(
      note(`To read the production files instead: ${scriptCommand("doctor", "--production")}`),
    );
  }
  return { env: cleanEnvironment(process.env), findings };
}

export function hasProductionFiles(): boolean {
  return [".env.production", ".env.production.local"].some(existsSync);
}

/** For a variable that an env file sets. */
function checkAgainstShell(name: string, inShell: string | undefined): Finding[] {
  if (name === "NODE_EXTRA_CA_CERTS" && !inShell) {
    return [
      problem(
        `${name} is in an env file, but Node reads it before any file is loaded`,
        "Set it in the shell or the service that starts the app",
      ),
    ];
  }
  if (inShell === undefined || !/^(AUTH_|DATABASE_URL$)/.test(name)) return [];
  return [
    inShell === process.env[name]
      ? warning(`${name} is also set in the shell, which wins over the file`, "Set it in one place")
      : problem(
          `${name} is set in the shell and in a file, so Next expands the $ in the shell's value`,
          "Remove it from the file",
        ),
  ];
}
