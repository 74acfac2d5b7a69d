import type { Environment } from "./environment";

// Variables that hosts set, where the app's own disk does not outlive a request or a deployment.
const HOSTS_WITHOUT_VOLUMES = ["VERCEL", "NETLIFY", "DYNO"];
const HOSTS_WITH_VOLUMES = ["AWS_LAMBDA_FUNCTION_NAME", "K_SERVICE"];

/** Why the file store would lose its users on this host, if it would. */
export function ephemeralDiskProblem(env: Environment): string | undefined {
  // `vercel env pull` copies VERCEL to the developer's own machine.
  if (env.VERCEL_ENV === "development") return undefined;
  const host = [...HOSTS_WITHOUT_VOLUMES, ...HOSTS_WITH_VOLUMES].find((name) => env[name]);
  const url = env.DATABASE_URL;
  if (!host || (url && !url.startsWith("file:"))) return undefined;

  const mayBeOnVolume =
    HOSTS_WITH_VOLUMES.includes(host) && /^file:(\/\/)?\/(?!\/|tmp\/)/.test(url ?? "");
  if (mayBeOnVolume) return undefined;
  return `DATABASE_URL ${url ? "names a file" : "is missing"}. This host (${host} is set) does not keep files, so set it to postgres://…`;
}
