// The names that the app's auth.config.ts declares, as types. No type that a hook can be handed, and
// none that a release has exported, may use these: the config's type would then depend on itself.
import type authConfig from "../../auth.config";

/** Any string where the config declares none, or hides them behind `: AuthConfig`. */
type NamesIn<Option extends string> = typeof authConfig extends {
  organizations: Record<Option, infer Declared>;
}
  ? keyof Declared & string
  : string;

/** A key of `organizations.permissions`. */
export type Permission = NamesIn<"permissions">;

/** A key of `organizations.events`. */
export type OwnEventName = NamesIn<"events">;
