import * as z from "zod";
import {
  flag,
  headers,
  inCode,
  isCodeOnly,
  lazy,
  list,
  seconds,
  secureUrl,
  text,
  wholeSeconds,
} from "./fields";
import { createHttp, type Fetch, type Http, probeUrl } from "./http";
import type { JsonObject } from "./json";
import { type JwtAdapter, joseAdapter } from "./jwt/adapter";
import { layerOptions, withOfflineScope } from "./layers";
import type { Strategy } from "./strategy";
import { ProviderWatch } from "./watch/provider-watch";

/** A logo as one path in a 24 by 24 box, the form that simple-icons exports. */
export interface Mark {
  path: string;
  hex?: string;
}

/** The options of every provider, whatever its protocol. docs/provider-options.md describes them. */
export const commonOptions = z.object({
  name: text.max(60).optional(),
  mark: inCode<Mark>(),
  clientId: lazy(text),
  clientSecret: lazy(text).optional(),
  canonicalIssuer: text.optional(),
  trustEmail: flag.default(false),
  /** Off where `email_verified` is only somebody's word. It then counts with `trustEmail` alone. */
  provesEmail: flag.default(true),
  registration: flag.default(true),
  domains: list.default([]),
  hidden: flag.default(false),
  allowEmail: flag.default(true),
  allowPasskeys: flag.default(true),
  /** By default, only if both of those are allowed. */
  allowApiTokens: flag.optional(),
  rolesClaim: text.optional(),
  rolesSeparator: z.enum(["space", "comma"]).optional(),
  /** A sign-in whose `amr` or `acr` has one of these values has passed a second factor there. */
  secondFactorAmr: list.default([]),
  secondFactorAcr: list.default([]),
  recheckSeconds: wholeSeconds.optional(),
  offlineAccess: flag.default(false),
  headers: headers.default({}),
  /** What a check fetches in place of the endpoint that its protocol would try. */
  checkUrl: secureUrl.optional(),
  timeoutSeconds: seconds.default(10),
  metadataTimeoutSeconds: seconds.default(5),
});

export type CommonOptions = z.output<typeof commonOptions>;

/** What a provider needs from its surroundings. Each part has a default. */
export interface Surroundings {
  fetch?: Fetch;
  jwt?: JwtAdapter;
  now?: () => number;
  watch?: ProviderWatch;
  /** What the developer knows an option as, for advice in the log. */
  nameOf?(option: string): string;
}

export interface EngineContext {
  http: Http;
  jwt: JwtAdapter;
  now: () => number;
  watch: ProviderWatch;
  nameOf(option: string): string;
}

export interface Provider<S extends Strategy = Strategy> {
  options: CommonOptions;
  strategy: S;
}

export interface ProviderDefinition<S extends Strategy = Strategy> {
  protocol: string;
  /** The options that can be given as text. */
  plainOptions: string[];
  /** Throws a ZodError whose issues name the options at fault. Contacts nobody. */
  create(surroundings?: Surroundings, overrides?: JsonObject): Provider<S>;
  /** The name and mark, which are known even while other options are at fault. */
  label: { name?: string; mark?: Mark };
  /** As given in code. These keep people out, so they too must be known then. */
  rules?: Partial<
    Record<"domains" | "hidden" | "allowEmail" | "allowPasskeys" | "allowApiTokens", unknown>
  >;
}

type Label = ProviderDefinition["label"] & NonNullable<ProviderDefinition["rules"]>;

/** Call it with options to declare a provider, or derive a preset that brings its own defaults. */
export interface Base<Options, S extends Strategy> {
  (options?: Partial<Options>): ProviderDefinition<S>;
  preset<Shape extends z.ZodRawShape = Record<never, never>>(
    preset: Partial<Options> & {
      /** Options that the preset adds, or reads itself. They get variable names like any other. */
      settings?: Shape;
      /** Options that follow from those settings. */
      derive?: (
        settings: z.output<z.ZodObject<Shape>>,
        tools: Pick<EngineContext, "jwt" | "now">,
      ) => Partial<Options>;
    },
  ): (
    options?: Partial<Options> & { [Name in keyof Shape]?: z.input<Shape[Name]> },
  ) => ProviderDefinition<S>;
}

/** For an engine to refuse options that are valid one by one but not together. */
export function optionError(option: string, message: string): z.ZodError {
  return new z.ZodError([{ code: "custom", path: [option], message }]);
}

export function defineEngine<
  Schema extends z.ZodObject & z.ZodType<CommonOptions>,
  S extends Strategy,
>(
  protocol: string,
  schema: Schema,
  createStrategy: (options: z.output<Schema>, context: EngineContext) => S,
): Base<z.input<Schema>, S> {
  const preset: Base<z.input<Schema>, S>["preset"] = ({ settings, derive, ...defaults }) => {
    const fields: z.ZodRawShape = { ...schema.shape, ...settings };

    return (options) => {
      const declared = { ...defaults, ...definedEntries(options) } as Label;
      const { name, mark, domains, hidden, allowEmail, allowPasskeys, allowApiTokens } = declared;
      return {
        protocol,
        label: { name, mark },
        rules: { domains, hidden, allowEmail, allowPasskeys, allowApiTokens },
        plainOptions: Object.entries(fields).flatMap(([key, field]) =>
          isCodeOnly(field) ? [] : key,
        ),
        create(surroundings = {}, overrides = {}) {
          const { fetch, jwt = joseAdapter, now = Date.now, nameOf = String } = surroundings;
          const given = { ...definedEntries(options), ...definedEntries(overrides) };
          const own = settings && parse(z.object(settings), { ...defaults, ...given });
          const derived = definedEntries(own && derive?.(own, { jwt, now }));
          // What a preset derives from a setting wins over that setting's raw value.
          for (const key of Object.keys(settings ?? {})) if (key in derived) delete given[key];
          const layered = layerOptions({ ...defaults, ...derived }, given);
          const parsed = withOfflineScope(parse(schema, layered));

          const watch = surroundings.watch ?? new ProviderWatch({ now });
          const http = createHttp({ ...parsed, fetch, now, watch });
          const strategy = createStrategy(parsed, { http, jwt, now, watch, nameOf });
          const { checkUrl } = parsed;
          if (checkUrl) {
            strategy.probe = () => probeUrl(http, checkUrl);
            strategy.probeDiscovery = undefined;
          }
          return { options: parsed, strategy };
        },
      };
    };
  };
  return Object.assign(preset({}), { preset });
}

function parse<Schema extends z.ZodType>(schema: Schema, input: JsonObject): z.output<Schema> {
  return schema.parse(input, {
    error: (issue) => (issue.input === undefined ? "is missing" : undefined),
  });
}

function definedEntries(object: object = {}): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));
}
