import { end, isLive, ownBehind, type Session } from "../rules/model";
import type { World } from "../world/world";
import { named, type Step, type Steps, someSession } from "./step";

function providerLogout(world: World, names: "sid" | "subject" | "sid, in a frame") {
  const { dice, model, providers } = world;
  const provenBy = (one) => one.proof ?? one;
  const all = [...model.sessions, ...model.waiting];
  const chosen = dice.one(all.filter((one) => isLive(one) && provenBy(one).sid && one.identity));
  if (!chosen) return undefined;
  const [{ method, sid }, { identity, account }] = [provenBy(chosen), chosen];
  const isNamed = (one) =>
    names === "subject"
      ? one.account === account && (one.identity ?? identity) === identity
      : provenBy(one).sid === sid;
  return {
    words: `${method} signs out ${named(chosen)} by its ${names}`,
    async send() {
      if (names === "sid, in a frame") {
        const path = `/api/auth/frontchannel-logout/${method}?sid=${sid}`;
        return world.outcomeIn(await world.browser().request(path));
      }
      const claims = names === "sid" ? { sid } : { sub: identity.subject };
      const logout_token = await providers.logoutToken(method, claims);
      return world.post(world.browser(), `backchannel-logout/${method}`, { logout_token });
    },
    rule: () =>
      end(
        all.filter((one) => provenBy(one).method === method && isNamed(one)),
        "its provider signed it out",
      ),
  };
}

/** From a view, even one that has ended, it signs the admin out. */
export function signOutOf(world: World, session: Session): Step {
  return {
    words: `${named(session)} signs out`,
    by: () => session,
    actsAsOwn: true,
    send: () => world.post(world.browser(session.browser), "logout"),
    rule: () => end([session, ownBehind(session) ?? session], "it signed out"),
  };
}

export const signingOut: Steps = {
  "sign out": [
    1,
    (world) => {
      const session = someSession(world);
      return session && signOutOf(world, session);
    },
  ],
  "be signed out by a provider": [
    2,
    (world) =>
      providerLogout(world, world.dice.one(["sid", "subject", "sid, in a frame"] as const)),
  ],
};
