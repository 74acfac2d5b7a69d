import { afterAll, vi } from "vitest";
import config from "../../auth.config";
import { defaults } from "./app-context";
import { removeOnDemandServer } from "./databases";

// The owner's tests run with the owner's tables, fields, rules and hooks. Foyer's run with none.
defaults.config = config;

afterAll(removeOnDemandServer);

// Next's compiler replaces each call to a font. Here any name gives an empty one.
const font = vi.hoisted(() => () => ({ className: "", variable: "", style: {} }));
vi.mock("next/font/local", () => ({ default: font }));
vi.mock("next/font/google", () => {
  const get = (_, name) => (name === "then" ? undefined : font);
  return new Proxy({}, { has: () => true, get });
});
