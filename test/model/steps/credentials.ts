// Passwords and authenticator apps, in settings.
import { authenticatorPage, issueRecoveryCodes, savePassword } from "../../../lib/auth/pages";
import { loseApp, losePassword } from "../rules/accounts";
import {
  allRolesOf,
  mustEnrol,
  requireRecent,
  requiresSecondFactor,
  signOut,
} from "../rules/grants";
import { isForbidden, isOutranked, takesPassword, workingPassword } from "../rules/methods";
import { type Account, isLive, type Model, refuseIf, type Session } from "../rules/model";
import { outcomeOf } from "../world/outcomes";
import type { World } from "../world/world";
import { codeOf } from "./gate";
import { button, reportIn } from "./settings";
import { formIn, latestIn, named, type Steps, someSession } from "./step";

const addressesForPassword = (model: Model, { identities }: Account) =>
  identities.filter(
    (one) => takesPassword(one) && !isForbidden(model, one) && !isOutranked(model, one),
  );

function setPassword(model: Model, session: Session, text: string, current?: string) {
  const [{ account }, isShort] = [session, text.length < 15];
  refuseIf(!model.settings.passwords, "provider_unknown");
  requireRecent(model, session);
  refuseIf(addressesForPassword(model, account).length === 0, "password_needs_email");
  const isImported = account.identities.some(({ method }) => method === "password");
  const mayBeShort = model.settings.twoFactor && account.app && !isImported;
  refuseIf(isShort && !mayBeShort, "password_too_short");
  const [old, isReset] = [workingPassword(model, account), session.method === "email"];
  refuseIf(
    old && !(isReset && !session.byPassword) && old.text !== current,
    "current_password_wrong",
  );
  account.oldPassword = account.password?.text ?? account.oldPassword;
  account.password = { text, isShort };
  signOut(model, account, "a password was set", session);
}

function removePassword(model: Model, session: Session, account: Account) {
  refuseIf(!model.settings.passwords, "provider_unknown");
  requireRecent(model, session);
  const addresses = addressesForPassword(model, account);
  const takesCode = addresses.some(({ method }) => method === "email");
  refuseIf(account.password && addresses.length > 0 && !takesCode, "last_identity");
  losePassword(model, account, session);
}

function removeApp(model: Model, session: Session, account: Account) {
  refuseIf(!model.settings.twoFactor, "feature_off");
  requireRecent(model, session);
  refuseIf(requiresSecondFactor(model, allRolesOf(account)), "second_factor_required");
  loseApp(model, account, session);
}

function someEnroller(world: World) {
  const { dice, model } = world;
  const held = model.sessions.filter((one) => isLive(one) && mustEnrol(model, one));
  return dice.one(held) ?? someSession(world);
}

export function setUpApp(world: World, session = someEnroller(world)) {
  const { model } = world;
  if (!session) return undefined;
  const { account, browser } = session;
  let app: Account["app"];
  return {
    words: `${named(session)} ${account.app ? "replaces its" : "sets up an"} app`,
    report: reportIn(world, session, undefined, () => [account.app]),
    by: () => session,
    opensPage: true,
    async send() {
      const page = await world.open(browser, () => authenticatorPage({ replace: "1" }, "Shop"));
      if (!page.key) return outcomeOf(page);
      const key = page.key.text.replaceAll(" ", "");
      const fields = { ...page.fields, code: codeOf(world, key) };
      const recoveryCodes = await world.open(browser, issueRecoveryCodes, fields);
      app = { key, recoveryCodes, secret: model.secret };
      return outcomeOf(recoveryCodes);
    },
    rule() {
      refuseIf(!isLive(session), "unauthenticated");
      refuseIf(!model.settings.twoFactor, "404");
      refuseIf(session.impersonator, "403");
      requireRecent(model, session);
      account.spentCodes.push(...(account.app?.recoveryCodes ?? []));
      account.app = app;
      Object.assign(session, { factor: "app", passkey: undefined, isRenewed: true });
      signOut(model, account, "an app was set up", session);
    },
  };
}

export const removeOwnApp = button(
  "removeAuthenticator",
  "removes its app",
  ({ app }) => app,
  removeApp,
  ({ app }) => app,
);

export const credentials: Steps = {
  "set a password": [
    6,
    (world) => {
      const { dice, model } = world;
      const session = someSession(world, ({ account }) => account.identities.some(takesPassword));
      if (!session) return undefined;
      const isShort = dice.chance(session.account.app ? 0.6 : 0.1);
      const password = model.newName(isShort ? "short one" : "a long enough password");
      const current = (dice.chance(0.6) ? session.account : dice.one(model.accounts))?.password
        ?.text;
      return formIn(world, session, {
        words: `sets "${password}", giving ${current ? `"${current}"` : "none"} as the current one`,
        action: savePassword,
        report: reportIn(world, session, undefined, () => [session.account.password]),
        fields: { password, current },
        rule: (acting) => setPassword(model, acting, password, current),
      });
    },
  ],
  "remove the password": [
    2,
    button(
      "removePassword",
      "removes its password",
      ({ password }) => password,
      removePassword,
      ({ password }) => password,
    ),
  ],
  "set up an app": [5, setUpApp],
  "remove the app": [3, removeOwnApp],
  "renew the recovery codes": [
    1,
    (world) => {
      const [{ model }, session] = [world, someSession(world, ({ account }) => account.app)];
      if (!session || mustEnrol(model, session)) return undefined;
      const form = formIn(world, session, {
        words: "gets new recovery codes",
        action: issueRecoveryCodes,
        rule({ account }, recoveryCodes) {
          refuseIf(!model.settings.twoFactor, "feature_off");
          requireRecent(model, latestIn(session));
          refuseIf(!account.app, "nothing_pending");
          account.spentCodes.push(...account.app.recoveryCodes);
          account.app.recoveryCodes = recoveryCodes;
        },
      });
      return { ...form, canWait: false };
    },
  ],
};
