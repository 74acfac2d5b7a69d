import type { Migration } from "../schema";
import { accounts } from "./001-accounts";

/** Each runs once, in this order. Add yours at the end, and never change one that has run. */
export const migrations: Record<string, Migration> = {
  "001-accounts": accounts,
};
