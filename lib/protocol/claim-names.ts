import { isStandardClaim, type Profile, type RawClaims, toProfile } from "./claims";
import { params } from "./fields";
import { at, type JsonObject } from "./json";
import type { EngineContext } from "./provider";

/** Where a provider keeps standard claims, and `groups`. As text: `email=mail&name=user.fullName`. */
export const claimNames = params
  .refine(
    (names) => Object.entries(names).every(([name, path]) => path && isMappable(name)),
    "takes standard claims or groups, as email=mail&name=displayName",
  )
  .default({});

/** Where directories and their OpenID servers often keep the email address. */
const OTHER_EMAIL_NAMES = ["mail", "emailAddress", "email_address", "signInNames.emailAddress"];

function isMappable(name: string): boolean {
  return name === "groups" || isStandardClaim(name);
}

/** Lays the developer's `claimNames` over what `normalize` made of `sources`, of which the first wins. */
export function mappedProfile(
  normalized: RawClaims,
  sources: JsonObject[],
  names: Record<string, string>,
  { watch, nameOf }: EngineContext,
): Profile {
  const find = (path: string, among: JsonObject[] = sources): unknown =>
    among.map((source) => at(source, path)).find((value) => value != null && value !== "");
  const mapped = { ...normalized };
  for (const [name, path] of Object.entries(names)) mapped[name] = find(path);

  // A "verified" flag counts only for the value that it came with.
  for (const name of ["email", "phone_number"]) {
    const flag = `${name}_verified`;
    const agreeing = sources.filter((source) => at(source, names[name] ?? name) === mapped[name]);
    if (names[flag]) mapped[flag] = find(names[flag], agreeing);
    else if (mapped[name] !== normalized?.[name]) mapped[flag] = undefined;
  }

  for (const [name, path] of Object.entries(names)) {
    if (mapped[name] !== undefined && (name === "groups" || isStandardClaim(name, mapped)))
      continue;
    watch.notice(
      `${nameOf("claimNames")} takes ${name} from ${path}, which is absent or unreadable`,
    );
  }
  const elsewhere = !mapped.email && !names.email && OTHER_EMAIL_NAMES.find((path) => find(path));
  if (elsewhere) {
    watch.notice(
      `There is no email claim. To read ${elsewhere}, add email=${elsewhere} to ${nameOf("claimNames")}`,
    );
  }
  return toProfile(mapped, Object.assign({}, ...sources.toReversed()));
}
