import type { ProviderDefinition } from "../protocol";

/** Every preset, by the id that its variables and its callback path use. */
export const presets: Record<string, () => ProviderDefinition> = {};
