// The real side: an app on a store of its own, with its providers and its mail.

import { sql } from "kysely";
import { onTestFinished } from "vitest";
import { Admin } from "../../../lib/admin/admin";
import type { TrailEntry } from "../../../lib/auth";
import { rowsOf } from "../../support/accounts";
import { startDns } from "../../support/dns-server";
import { submitAction } from "../../support/forms";
import { OAUTH_CONFIG } from "../../support/oauth";
import { type Dialect, startApp, type TestApp, testDatabase } from "../../support/test-app";
import { ANSWER, startTurnstile } from "../../support/turnstile";
import { Visitor } from "../../support/visitor";
import { hasScim, hasSso, isConnection } from "../rules/connections";
import { Model } from "../rules/model";
import { hasOAuth } from "../rules/oauth-model";
import { StepClock } from "./clock";
import type { Dice } from "./dice";
import { outcomeOf } from "./outcomes";
import { Providers } from "./providers";
import {
  FURTHER_ROLES,
  OFFERS,
  PERMISSIONS,
  rolesOfAddress,
  SCOPES,
  SEATS,
  variablesOf,
} from "./settings";

const SECRET_FIELDS = [
  "password",
  "current",
  "code",
  "link",
  "logout_token",
  "clientSecret",
  ANSWER,
];

/** What a world has besides people and organizations. */
export interface Extras {
  hasCustomers?: boolean;
  hasClients?: boolean;
}

export class World {
  readonly clock = new StepClock();
  readonly model = new Model(this.clock);
  /** Those of the present step. */
  readonly mails: { to: string; subject: string; text: string }[] = [];
  /** What `onEvent` has been given, until it has been checked. */
  readonly trail: TrailEntry[] = [];
  /** Whatever has been typed or issued that the trail must not hold. */
  readonly secrets = new Set<string | undefined>();
  providers: Providers;
  turnstile: Awaited<ReturnType<typeof startTurnstile>>;
  /** Only in a world with customers. */
  dns?: Awaited<ReturnType<typeof startDns>>;
  site: TestApp;
  private database: string;

  private constructor(
    readonly dice: Dice,
    readonly hasClients: boolean,
  ) {}

  static async start(dialect: Dialect, dice: Dice, { hasCustomers, hasClients = false }: Extras) {
    const world = new World(dice, hasClients);
    if (hasCustomers) {
      world.dns = await startDns();
      onTestFinished(world.dns.stop);
    }
    world.providers = await Providers.start(world.clock);
    world.turnstile = await startTurnstile(world.clock.now);
    onTestFinished(world.turnstile.server.stop);
    world.secrets.add(world.turnstile.env.AUTH_TURNSTILE_SECRET);
    world.database = await testDatabase(dialect);
    await world.deploy();
    return world;
  }

  /** A new app on the same store, with the model's settings. */
  async deploy() {
    const { settings } = this.model;
    await this.site?.stop();
    this.site = await startApp({
      clock: this.clock,
      env: {
        ...this.providers.variables,
        ...variablesOf(settings),
        ...(settings.turnstile && this.turnstile.env),
        ...(this.dns && {
          AUTH_SSO: `${hasSso(this.model)}`,
          AUTH_SCIM: `${hasScim(this.model)}`,
          AUTH_SSO_PRIVATE_HOSTS: "127.0.0.1",
          AUTH_SSO_DNS_SERVERS: this.dns.address,
        }),
        AUTH_OAUTH_SERVER: `${this.hasClients && hasOAuth(this.model)}`,
        DATABASE_URL: this.database,
      },
      config: {
        ...(settings.turnstile && { fetch: this.turnstile.fetch }),
        apiTokens: { scopes: SCOPES },
        ...(settings.declaresClient && { oauthServer: OAUTH_CONFIG.oauthServer }),
        allowedEmailDomains: settings.allowedDomains,
        email: { send: async (mail) => this.mails.push(mail) },
        roles({ provider, claims }) {
          // It must never be asked about one.
          if (isConnection({ method: provider })) return ["admin"];
          return provider === "email" ? rolesOfAddress(claims.email) : [];
        },
        organizations: {
          roles: FURTHER_ROLES,
          permissions: PERMISSIONS,
          events: { noted: { label: "Noted", text: "{actor} noted {subject}" } },
        },
        hooks: {
          beforeInvite: ({ members, invitations }) => members + invitations < OFFERS,
          beforeJoin: ({ members }) => members < SEATS,
          beforeSendCode: ({ email }) => !settings.refusedAddresses.includes(email),
          onEvent: (entry) => void this.trail.push(entry),
        },
      },
    });
    // Waiting for the disk would take a third of the run.
    if (this.site.app.store.dialect === "sqlite")
      await sql`pragma synchronous = off`.execute(await this.site.db());
  }

  /** An admin with no session, as on the command line. */
  get job() {
    return new Admin(this.site.app, "a job");
  }

  /** It reaches whichever app is deployed, and has the session cookie of `other`. */
  browser(other?: Visitor) {
    const browser = new Visitor(this.site.url, (request) => this.site.handle(request));
    for (const [name, value] of other?.cookies() ?? [])
      if (name.endsWith(".session")) browser.cookies().set(name, value);
    return browser;
  }

  /** What a page or an action resolves to, or else where it leads. */
  open(browser: Visitor, work, fields = {}) {
    this.noteSecrets(fields);
    const given = Object.entries(fields).filter(([, value]) => value !== undefined);
    return submitAction(this.site, browser, work, Object.fromEntries(given));
  }

  /** The outcome of a form that is posted to a route under /api/auth. */
  async post(browser: Visitor, path: string, form = {}) {
    this.noteSecrets(form);
    return this.outcomeIn(await browser.post(`/api/auth/${path}`, form));
  }

  noteSecrets(form: object) {
    for (const name of SECRET_FIELDS) this.secrets.add(form[name]);
  }

  /** What the widget adds to a person's form. */
  botAnswer() {
    return this.model.settings.turnstile ? { [ANSWER]: this.turnstile.solve() } : {};
  }

  async outcomeIn(response: Response): Promise<string> {
    const location = response.headers.get("location");
    if (location) return outcomeOf(location.replace(this.site.url, ""));
    return response.ok ? "ok" : (await response.json()).error;
  }

  /** Work that follows a response can leave more, as when a refusal is noted and then sent to the hook. */
  async settled() {
    while ((await this.site.settled()).length > 0);
  }

  rows(table: string) {
    return rowsOf(this.site, table);
  }

  /** The limits on guesses and on mail have tests of their own, and would refuse much of a run. */
  async liftLimits() {
    await (await this.site.db()).deleteFrom("foyer_rate_limits").execute();
  }
}
