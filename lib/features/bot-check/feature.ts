import type { Feature } from "../../runtime/feature";

/** The core asks it nothing. The forms of the features that build on it call `withBotCheck`. */
export const botCheck: Feature = { name: "bot-check" };
