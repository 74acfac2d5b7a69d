// What else a user changes in settings.
import { settingsActions, settingsPage } from "../../../lib/auth/pages";
import { deleteAccount, loseIdentity } from "../rules/accounts";
import { requireRecent, signOut } from "../rules/grants";
import { canSpare } from "../rules/methods";
import { end, isLive, keyOf, refuseIf, type Session } from "../rules/model";
import type { World } from "../world/world";
import { formIn, latestIn, named, type Report, type Steps, someSession } from "./step";
import { issue } from "./tokens";

export function reportIn(world: World, session: Session, choose?, asked?: Report["asked"]): Report {
  const load = () => settingsPage({ sessions: 0, activity: 0 });
  async function readDialog() {
    const { consequences } = await world.open(latestIn(session).browser, load);
    return consequences && choose(consequences);
  }
  const meanwhile = () => issue(world, session);
  return {
    subject: session.account,
    log: "activity",
    asked,
    readDialog: choose && readDialog,
    meanwhile,
  };
}

/** A button with a dialog and no fields. Its action has the same name as its consequences. */
export function button(name: string, words: string, isPromising, rule, asked?) {
  return (world: World, session = someSession(world, ({ account }) => isPromising(account))) => {
    if (!session) return undefined;
    return formIn(world, session, {
      words,
      action: settingsActions[name],
      report: reportIn(
        world,
        session,
        (all) => all[name],
        asked && (() => [asked(session.account)]),
      ),
      rule: (acting) => rule(world.model, acting, acting.account),
    });
  };
}

export function unlink(world: World, session?: Session) {
  const { dice, model } = world;
  const identity = dice.one(session?.account.identities ?? []);
  if (!identity) return undefined;
  return formIn(world, session, {
    words: `unlinks ${keyOf(identity)}`,
    action: settingsActions.unlink,
    fields: { id: identity.id },
    report: reportIn(
      world,
      session,
      (all) => all.unlink[identity.id],
      () => [identity],
    ),
    rule(acting) {
      requireRecent(model, acting);
      refuseIf(!acting.account.identities.includes(identity), "identity_unknown");
      refuseIf(!canSpare(model, identity), "last_identity");
      loseIdentity(model, identity, acting);
    },
  });
}

export const deleteOwnAccount = button(
  "deleteAccount",
  "deletes its account",
  Boolean,
  (model, acting, account) => {
    requireRecent(model, acting);
    deleteAccount(model, account);
  },
);

export function renameSelf(world: World, session = someSession(world)) {
  if (!session) return undefined;
  const name = world.model.newName("Name");
  return formIn(world, session, {
    words: `takes the name ${name}`,
    action: settingsActions.saveProfile,
    fields: { name },
    isOpenToImpersonator: true,
    rule: ({ account }) => (account.chosenName = name),
  });
}

export const settings: Steps = {
  "rename oneself": [1, renameSelf],
  unlink: [
    7,
    (world) =>
      unlink(
        world,
        someSession(world, ({ account }) => account.identities.length > 1),
      ),
  ],
  "sign out another device": [
    3,
    (world) => {
      const [{ dice, model }, session] = [world, someSession(world)];
      const isOwn = (one: Session) => one.account === session?.account && one !== session;
      const other = dice.mostly(model.sessions.filter(isLive), isOwn);
      if (!session || !other) return undefined;
      return formIn(world, session, {
        words: `signs out ${named(other)}`,
        action: settingsActions.endSession,
        fields: { id: other.id },
        rule(acting) {
          if (other.account === acting.account && other !== acting)
            end([other], "another device signed it out");
        },
      });
    },
  ],
  "sign out all other devices": [
    1,
    button("endOtherSessions", "signs out its other devices", Boolean, (model, acting, account) =>
      signOut(model, account, "another device signed it out", acting),
    ),
  ],
  "delete one's account": [2, deleteOwnAccount],
};
