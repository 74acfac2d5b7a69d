import { apiKey } from "@better-auth/api-key";

// Its quickest settings that keep keys hashed in the database.
export const morePlugins = [apiKey({ rateLimit: { enabled: false }, deferUpdates: true })];
