import { params } from "./fields";
import type { JsonObject } from "./json";

/**
 * The developer's options replace the preset's, but for three that add to them. An `allow` of one's own
 * must not switch off a list of tenants, nor one more parameter drop those that a provider needs.
 */
export function layerOptions(preset: JsonObject, given: JsonObject): JsonObject {
  const layered = { ...preset, ...given };
  const offline = params.safeParse(given.offlineParams);
  if (preset.offlineParams && offline.success)
    layered.offlineParams = { ...params.parse(preset.offlineParams), ...offline.data };
  const [presetAllows, givenAllows] = [preset.allow, given.allow];
  if (typeof presetAllows === "function" && typeof givenAllows === "function") {
    layered.allow = async (claims: JsonObject): Promise<unknown> =>
      (await presetAllows(claims)) && givenAllows(claims);
  }
  if (preset.authorizationParams && given.authorizationParams) {
    layered.authorizationParams = async (request: unknown): Promise<Record<string, string>> => {
      const read = async ({ authorizationParams: given }: JsonObject): Promise<object> =>
        params.parse(typeof given === "function" ? await given(request) : given);
      return { ...(await read(preset)), ...(await read(given)) };
    };
  }
  return layered;
}

interface Scoped {
  offlineAccess: boolean;
  scope?: string;
  offlineScope?: string;
}

/** The `offlineAccess` option and the scope that asks for it each imply the other. */
export function withOfflineScope<Options extends Scoped>(options: Options): Options {
  const { offlineAccess, offlineScope, scope = "" } = options;
  if (scope.split(/[\s,]+/).includes(offlineScope || "offline_access")) {
    return { ...options, offlineAccess: true };
  }
  return offlineAccess && offlineScope
    ? { ...options, scope: `${scope} ${offlineScope}`.trim() }
    : options;
}
