import * as z from "zod";
import { AuthError } from "./errors";
import { parsePrivateKey, thumbprintOf } from "./jwt/private-key";
import { isSecureUrl } from "./urls";

// The kinds of value that options are made of. Each also reads its value from text, so that one
// schema serves both code and environment variables.

function orText<Schema extends z.ZodType>(
  schema: Schema,
  fromText: (text: string) => unknown,
): z.ZodType<z.output<Schema>, z.input<Schema>> {
  const read = (value: z.input<Schema>): unknown =>
    typeof value === "string" ? fromText(value) : value;
  return z.preprocess(read, schema);
}

const spelledFlag = z.stringbool();

export const text = z.string().min(1, "is empty");

export const secureUrl = z.string().refine(isSecureUrl, "must be HTTPS, or HTTP on loopback");

export const flag = orText(
  z.boolean("must be true or false"),
  (value) => spelledFlag.safeParse(value).data ?? value,
);

export const seconds = orText(z.number("must be a number of seconds").min(0).max(2e6), Number);

export const wholeSeconds = orText(z.int("must be a whole number of seconds").min(0), Number);

export const list = orText(z.array(text), (value) => value.split(/[\s,]+/).filter(Boolean));

/** A list that admits only its members. Given but empty, it is a mistake and not "everyone". */
export const allowList = list.refine((members) => members.length > 0, "names nothing");

/** As text: `audience=api&display=popup`. */
export const params = orText(z.record(z.string(), z.string()), (value) =>
  Object.fromEntries(new URLSearchParams(value)),
);

export const headers = params.refine(
  (all) =>
    Object.entries(all).every(([name, value]) => /^[\w-]+$/.test(name) && /^[ -~]+$/.test(value)),
  "takes names and values in ASCII, as user-agent=Shop&x-version=2",
);

export const privateKey = z
  .custom<string | object>((value) => value !== undefined)
  .transform((value, context) => {
    const key = parsePrivateKey(value);
    if (!key) context.addIssue("is not an unencrypted private key in PEM or JWK form");
    return key ?? z.NEVER;
  });

/** A certificate, of which only the thumbprint is kept. */
export const certificate = text.transform((pem, context) => {
  const thumbprint = thumbprintOf(pem);
  if (!thumbprint) context.addIssue("is not a certificate in PEM form");
  return thumbprint ?? z.NEVER;
});

/** As text: JSON. */
export function json<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodType<z.output<Schema>, z.input<Schema>> {
  return orText(schema, (value) => {
    try {
      return JSON.parse(value);
    } catch {
      return value;
    }
  });
}

/** A value, or a function that supplies it at each use, as from a secrets manager. */
export function lazy<Out, In, Args extends unknown[] = []>(
  schema: z.ZodType<Out, In>,
): z.ZodType<(...args: Args) => Promise<Out>, In | ((...args: Args) => In | Promise<In>)> {
  type Supplier = (...args: Args) => In | Promise<In>;
  return z
    .custom<In | Supplier>((value) => value !== undefined)
    .transform((given, context) => {
      if (typeof given === "function") {
        return async (...args: Args) => {
          const supplied = schema.safeParse(await supply(() => (given as Supplier)(...args)));
          if (supplied.success) return supplied.data;
          const problem = supplied.error.issues[0]?.message;
          throw new AuthError("provider_misconfigured", `a value from a function: ${problem}`);
        };
      }
      const parsed = schema.safeParse(given);
      if (parsed.success) return async () => parsed.data;
      for (const issue of parsed.error.issues) context.addIssue(issue.message);
      return z.NEVER;
    });
}

/** The error's text stays out of the log: a secrets manager may quote what it holds. */
async function supply<T>(supplier: () => T | Promise<T>): Promise<T> {
  try {
    return await supplier();
  } catch (cause) {
    throw new AuthError("provider_misconfigured", "a function that supplies an option threw", {
      cause,
    });
  }
}

const codeOnlyFields = new WeakSet<object>();

/** An optional value that only code can give, such as a function. */
export function inCode<T>(): z.ZodOptional<z.ZodCustom<T, T>> {
  const field = z.custom<T>().optional();
  codeOnlyFields.add(field);
  return field;
}

export function isCodeOnly(field: object): boolean {
  return codeOnlyFields.has(field);
}
