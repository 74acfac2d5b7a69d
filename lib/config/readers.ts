// Turns variables into values. Not with zod, which the middleware would have to load at every start.
import type { Environment } from "./environment";

/** Reads a variable, which is undefined if it is not set. Throws an `InvalidValue`. */
export type Reader<T> = (text: string | undefined) => T;
type Values<Readers> = {
  [Name in keyof Readers]: Readers[Name] extends Reader<infer T> ? T : never;
};

/** Its message follows the variable's name, and never quotes the value. */
export class InvalidValue extends Error {}

const FLAGS = new Map([
  ...["true", "1", "yes", "on", "y", "enabled"].map((word) => [word, true] as const),
  ...["false", "0", "no", "off", "n", "disabled"].map((word) => [word, false] as const),
]);

export function spelledFlag(text: string): boolean | undefined {
  return FLAGS.get(text.toLowerCase());
}

export function flag(text: string): boolean {
  const value = spelledFlag(text);
  if (value === undefined) throw new InvalidValue("must be true or false");
  return value;
}

export function wholeNumber(
  min: number,
  max: number,
  problem = `must be a whole number from ${min} to ${max}`,
): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidValue(problem);
  };
}

export function required<T>(read: (text: string) => T, advice: string): Reader<T> {
  return (text) => {
    if (text === undefined) throw new InvalidValue(`is missing. ${advice}`);
    return read(text);
  };
}

export function optional<T>(read: (text: string) => T): Reader<T | undefined>;
export function optional<T>(read: (text: string) => T, unset: NoInfer<T>): Reader<T>;
export function optional<T>(read: (text: string) => T, unset?: T): Reader<T | undefined> {
  return (text) => (text === undefined ? unset : read(text));
}

export interface Reading<Readers> {
  /** Those that could be read. */
  valid: Partial<Values<Readers>>;
  /** Absent if there is a problem. */
  all?: Values<Readers>;
  problems: string[];
}

export function readVariables<Readers extends Record<string, Reader<unknown>>>(
  readers: Readers,
  env: Environment,
): Reading<Readers> {
  const values: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [name, read] of Object.entries(readers)) {
    try {
      values[name] = read(env[name]);
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      problems.push(`${name} ${error.message}`);
    }
  }
  const valid = values as Values<Readers>;
  return { valid, all: problems.length === 0 ? valid : undefined, problems };
}
