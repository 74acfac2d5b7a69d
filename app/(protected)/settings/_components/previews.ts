import type { SettingsConsequences } from "@/lib/auth/pages";

/** What a section's confirmations say. It is optional, since an app's own page may not give it. */
export interface Previews {
  consequences?: SettingsConsequences;
}
