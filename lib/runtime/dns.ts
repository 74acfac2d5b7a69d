import { Resolver } from "node:dns/promises";
import { AuthError } from "../protocol/errors";
import { at } from "../protocol/json";

const DEADLINE_MS = 5000;
/** Some servers never answer for one family, which should not use up a whole call's time. */
const OTHER_FAMILY_MS = 1000;

/** Each record with its chunks joined. A name that does not exist has none. */
export function textRecords(servers: string[], name: string): Promise<string[]> {
  return ask(servers, name, async (resolver) => {
    const records = await resolver.resolveTxt(name).catch((error: NodeJS.ErrnoException) => {
      if (error.code === "ENOTFOUND" || error.code === "ENODATA") return [];
      throw error;
    });
    return records.map((chunks) => chunks.join(""));
  });
}

/** At least one address, IPv4 first. */
export function addressesOf(
  servers: string[],
  host: string,
  signal?: AbortSignal | null,
): Promise<string[]> {
  const query = async (resolver: Resolver): Promise<string[]> => {
    const families = [resolver.resolve4(host), resolver.resolve6(host)];
    await Promise.any(families).catch(({ errors }: AggregateError) => {
      throw errors.find((error) => at(error, "code") !== "ENODATA") ?? errors[0];
    });
    const timer = setTimeout(() => resolver.cancel(), OTHER_FAMILY_MS);
    const found = await Promise.all(families.map((family) => family.catch(() => [])));
    clearTimeout(timer);
    // An empty list would pass any check of every address.
    if (found.flat().length === 0) throw Object.assign(new Error(), { code: "ENODATA" });
    return found.flat();
  };
  return ask(servers, host, query, signal);
}

/**
 * Asks through c-ares, so that a slow server never holds a thread of the pool. With no `servers`
 * it asks the system's. Each lookup has its own resolver, since `cancel` ends all of one's queries.
 */
async function ask<T>(
  servers: string[],
  name: string,
  query: (resolver: Resolver) => Promise<T>,
  signal?: AbortSignal | null,
): Promise<T> {
  signal?.throwIfAborted();
  const resolver = new Resolver({ timeout: 1500, tries: 3 });
  const cancel = (): void => resolver.cancel();
  // The resolver's own timeout is for each try at each server.
  const timer = setTimeout(cancel, DEADLINE_MS);
  signal?.addEventListener("abort", cancel);
  try {
    if (servers.length > 0) resolver.setServers(servers);
    return await query(resolver);
  } catch (error) {
    signal?.throwIfAborted();
    const code = String(at(error, "code")).replace("ECANCELLED", "ETIMEOUT");
    throw new AuthError("provider_unavailable", `the DNS lookup of ${name} failed: ${code}`, {
      failure: { kind: "dns" },
    });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", cancel);
  }
}
