import { execFileSync } from "node:child_process";

/** An authenticator app's code from an implementation that is not ours. `key` is as a page shows it. */
export function oathtool(key: string, at = Date.now()) {
  const args = ["--totp", "--base32", `--now=@${Math.floor(at / 1000)}`, key];
  return execFileSync("oathtool", args, { encoding: "utf8" }).trim();
}
