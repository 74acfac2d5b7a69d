import { startProcess, withoutSettings } from "./next-server";

/** `npm run users` for a browser test, with a site's settings and no env file. Gives the exit code and the output. */
export async function usersCommand(env: object, ...args: string[]) {
  const command = startProcess(["--import", "tsx", "scripts/users/index.ts", ...args], {
    ...withoutSettings(),
    ...env,
    __NEXT_PROCESSED_ENV: "true",
  });
  return [await command.exited, command.output()] as const;
}
