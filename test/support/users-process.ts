import { bareEnvironment, startProcess } from "./next-server";

/** `npm run users` for a browser test, with a site's settings and no env file. Gives the exit code and the output. */
export async function usersCommand(env: object, ...args: string[]) {
  const command = startProcess(["--import", "tsx", "scripts/users/index.ts", ...args], {
    ...bareEnvironment(),
    ...env,
  });
  return [await command.exited, command.output()] as const;
}
