// Sends the worst text that fits to every field that any route or action reads. The work is bounded
// by what the text reaches, and not by a clock.
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { MAX_FIELD_LENGTH, maxLengthOf } from "../../lib/http/field-limits";
import { asForm, castFor, everyAction, everyRoute } from "../support/every-action";
import { submitAction } from "../support/forms";
import {
  BACKEND_SECRET,
  CLI_REDIRECT,
  DEVICE_GRANT,
  OAUTH_CONFIG,
  oauthSteps,
} from "../support/oauth";
import { startWithSso } from "../support/sso";

const seed = Number(process.env.HOSTILE_SEED ?? 20_261);
/** Three passes over the longest password. One pass over 64 kB of accents would be twenty times this. */
const MAX_NORMALISING = 3.5 * MAX_FIELD_LENGTH ** 2;
const MAX_QUERIES = 100;
const MAX_STORED = 2048;
const MAX_LOGGED = 1000;

const PIECES = [
  ...[
    "\u0301",
    "\u0316",
    "\u0f73",
    "\ufdfa",
    "\u202e",
    "\u200d",
    "\ud800",
    "🐢",
    "٣",
    "\0",
    "\r\n",
  ],
  ...[" ", "a", "a.", "@", "%", "%25", "/", "\\", "'", '"', "<", "[", '{"a":', ",", "-", "#"],
];
/** A start that passes a first check, and then long runs, whose order makes accents costly to sort. */
const shapes = fc.record({
  start: fc.constantFrom("", "a", "eve@example.com", "/", "https://", "12345678"),
  runs: fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 3 }),
});
const ACCENTS = { start: "a", runs: ["\u0301", "\u0316"] };

function textOf({ start, runs }, length: number) {
  const body = runs.map((piece) => piece.repeat(Math.ceil(length / runs.length / piece.length)));
  return (start + body.join("")).slice(0, length);
}

afterEach(() => vi.restoreAllMocks());

/** The names that `send` asks its form or query for. */
async function fieldsReadBy(send: () => Promise<unknown>) {
  const spies = [FormData, URLSearchParams].flatMap(({ prototype }) =>
    ["get", "getAll", "has"].map((method) => vi.spyOn(prototype, method)),
  );
  await send();
  const names = spies.flatMap((spy) => spy.mock.calls.map(([name]) => name));
  for (const spy of spies) spy.mockRestore();
  return new Set(names);
}

/** What one request has reached. */
async function watch(site, send: () => Promise<string>) {
  const normalize = vi.spyOn(String.prototype, "normalize");
  const compile = vi.spyOn(site.compiler, "compileQuery");
  const logged = site.logs.length;
  const outcome = await send();
  await site.settled();
  const queries = compile.mock.results.map(({ value }) => value);
  const written = queries.filter(({ sql }) => /^(insert|update)/.test(sql));
  const longest = (texts) => Math.max(0, ...texts.map((text) => String(text).length));
  const reached = {
    outcome,
    normalising: normalize.mock.contexts.reduce((sum, text) => sum + text.length ** 2, 0),
    queries: queries.length,
    queried: longest(queries.flatMap(({ parameters }) => parameters)),
    stored: longest(written.flatMap(({ parameters }) => parameters)),
    logged: longest(site.logs.slice(logged).map((line) => JSON.stringify(line))),
    errors: site.logs.slice(logged).filter(({ level }) => level === "error"),
  };
  for (const spy of [normalize, compile]) spy.mockRestore();
  return reached;
}

const WITH_OAUTH = { env: { AUTH_OAUTH_SERVER: "true" }, config: OAUTH_CONFIG };

/**
 * `send` takes the cast, and the fields that differ from its valid ones. `prepare` resolves to valid
 * fields that have to be made for each cast, each of which is tried too.
 */
async function attack(name: string, send, variants = [{}], prepare = async (_site, _cast) => ({})) {
  const { DefaultQueryCompiler } = await import("kysely");
  const site = { ...(await startWithSso(WITH_OAUTH)), compiler: DefaultQueryCompiler.prototype };
  const newCast = async () => {
    const cast = await castFor(site, name);
    return { ...cast, prepared: await prepare(site, cast) };
  };
  let sent = 0;
  for (const variant of variants) {
    let cast = await newCast();
    const fields = await fieldsReadBy(() => send(site, cast, variant));
    let isSpent = true;
    for (const field of new Set([...fields, ...Object.keys(cast.prepared)])) {
      const limit = maxLengthOf(field);
      const [one, other] = fc.sample(shapes, { seed: seed + sent++ + name.length, numRuns: 2 });
      const cases = [textOf(ACCENTS, limit), textOf(one, limit), textOf(other, 1024)];
      for (const text of [...cases, textOf(ACCENTS, 10_000 + (limit > 10_000 ? limit : 0))]) {
        if (isSpent) cast = await newCast();
        // Or a limit on tries would hide what lies behind it.
        site.clock.advance(2);
        const got = await watch(site, () => send(site, cast, { ...variant, [field]: text }));
        isSpent = !/error=|^4\d\d/.test(got.outcome) || /rate_limited|locked/.test(got.outcome);
        const label = `${field} = ${JSON.stringify(text.slice(0, 20))}… (${text.length})`;
        expect(got.errors, label).toEqual([]);
        expect(got.outcome, label).not.toMatch(/^5\d\d|internal_error/);
        expect(got.outcome.length, label).toBeLessThan(3000);
        expect(got.normalising, label).toBeLessThanOrEqual(MAX_NORMALISING);
        expect(got.queries, label).toBeLessThanOrEqual(MAX_QUERIES);
        expect(got.queried, label).toBeLessThanOrEqual(MAX_FIELD_LENGTH + 100);
        expect(got.stored, label).toBeLessThanOrEqual(MAX_STORED);
        expect(got.logged, label).toBeLessThanOrEqual(MAX_LOGGED);
        if (text.length > limit) expect(got.normalising, label).toBeLessThan(MAX_FIELD_LENGTH ** 2);
      }
    }
  }
  return sent;
}

test.for(await everyAction())("the action $name", async ({ name, run }) => {
  const send = async (site, { actor, fields }, hostile) =>
    String(await submitAction(site, actor, run, { ...fields, ...asForm(actor), ...hostile }));
  expect(await attack(name, send)).toBeGreaterThan(3);
});

test.for(await everyRoute())("the route $method $path", async ({ method, path }) => {
  const send = async (site, { actor, fields }, { signedIn, ...hostile }) => {
    const browser = signedIn ? actor.clone() : site.visitor();
    const form = { ...fields, iss: site.provider.issuer, ...hostile };
    const response = await (method === "POST"
      ? browser.post(path, form)
      : browser.request(`${path}?${new URLSearchParams(form)}`));
    return `${response.status} ${response.headers.get("location")}`;
  };
  const variants = [{}, { signedIn: true, purpose: "link" }];
  // Some routes read no field at all, and have only to answer.
  await attack(path, send, variants);
  const site = await startWithSso();
  expect(await send(site, await castFor(site), { junk: "x".repeat(70_000) })).not.toMatch(/^500/);
});

const cli = { client_id: "cli" };
/** One route serves all of these, so they cannot be found on disk. Each gives a valid request's fields. */
const OAUTH_REQUESTS = {
  authorize: async () => ({
    ...cli,
    redirect_uri: CLI_REDIRECT,
    response_type: "code",
    code_challenge: "a".repeat(43),
    code_challenge_method: "S256",
  }),
  "consent to a code": async (oauth, { actor, fields }) => ({
    ...(await oauth.authorize()).handle,
    answer: "allow",
    organization: fields.organization,
    shownTo: actor.id,
  }),
  "consent to a device": async (oauth) => ({
    user_code: (await oauth.post("device", {})).user_code,
    answer: "allow",
    organization: "none",
  }),
  "token for a code": (oauth, { actor }) => oauth.allow(actor),
  "token for a refresh": async (oauth, { actor }) => ({
    ...cli,
    grant_type: "refresh_token",
    refresh_token: (await oauth.connect(actor)).refresh_token,
  }),
  "token for a device": async (oauth) => ({
    ...cli,
    grant_type: DEVICE_GRANT,
    device_code: (await oauth.post("device", {})).device_code,
  }),
  device: async () => cli,
  revoke: async (oauth, { actor }) => ({
    ...cli,
    token: (await oauth.connect(actor)).access_token,
  }),
  introspect: async (oauth, { actor }) => ({
    client_id: "backend",
    client_secret: BACKEND_SECRET,
    token: (await oauth.connect(actor)).access_token,
  }),
  register: async () => ({
    client_name: "Example app",
    redirect_uris: CLI_REDIRECT,
    grant_types: "authorization_code",
    token_endpoint_auth_method: "none",
    scope: "notes:read",
  }),
};

test.for(Object.keys(OAUTH_REQUESTS))("the OAuth request %s", async (name) => {
  const [endpoint] = name.split(" ");
  const path = `/api/auth/oauth/${endpoint}`;
  const send = async (site, { actor, prepared }, hostile) => {
    const form = { ...prepared, ...hostile };
    const lists = { redirect_uris: [form.redirect_uris], grant_types: [form.grant_types] };
    const response = await (endpoint === "authorize"
      ? actor.request(`${path}?${new URLSearchParams(form)}`)
      : endpoint === "register"
        ? site
            .visitor()
            .request(path, { method: "POST", body: JSON.stringify({ ...form, ...lists }) })
        : (endpoint === "consent" ? actor : site.visitor()).post(path, form));
    return `${response.status} ${response.headers.get("location")}`;
  };
  const prepare = (site, cast) => OAUTH_REQUESTS[name](oauthSteps(site), cast);
  expect(await attack(path, send, [{}], prepare)).toBeGreaterThan(1);
});
