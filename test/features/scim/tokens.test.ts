import { expect, test } from "vitest";
import { changeOrganization } from "../../../lib/features/organizations/change";
import { createDirectoryToken, revokeDirectoryToken } from "../../../lib/features/scim/tokens";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { actorFor, rowsOf } from "../../support/accounts";
import { scimClient } from "../../support/scim";
import { contentsOf } from "../../support/users-command";
import { startDirectory } from "./directory";

const statusesOf = ({ handle, scim }, ...tokens: string[]) =>
  Promise.all(
    tokens.map(async (token) => (await scimClient(handle, scim.url, token).get("/Users")).status),
  );

test("a replaced token works for a week, and there are two at most", async () => {
  const site = await startDirectory();
  const { job, id, clock } = site;
  const create = async () => (await createDirectoryToken(job, id)).token;
  const [first, second] = [site.scim.token, await create()];
  expect(await statusesOf(site, first, second)).toEqual([200, 200]);
  const third = await create();
  clock.advance(6.9 * 86_400);
  expect(await statusesOf(site, first, second, third)).toEqual([401, 200, 200]);
  expect((await site.status()).tokens).toMatchObject([
    { expiresAt: undefined },
    { expiresAt: expect.any(Number) },
  ]);
  expect(JSON.stringify([await contentsOf(await site.db()), site.logs])).not.toContain(third);

  clock.advance(0.2 * 86_400);
  expect(await statusesOf(site, second, third)).toEqual([401, 200]);
  const [{ id: tokenId }, ...others] = (await site.status()).tokens;
  expect(others).toEqual([]);
  await changeOrganization(job, id, { isWhole: true }, revokeDirectoryToken(tokenId));
  expect(await statusesOf(site, third)).toEqual([401]);
  await cleanUp(site.app);
  expect(await rowsOf(site, "foyer_directory_tokens")).toEqual([]);

  const counts = async (table: string, ...actions: string[]) => {
    const rows = await rowsOf(site, table);
    return actions.map((action) => rows.filter((row) => row.action === action).length);
  };
  expect(
    await counts("foyer_organization_log", "directory_token_created", "directory_token_revoked"),
  ).toEqual([3, 2]);
  expect(
    await counts("foyer_admin_log", "create_directory_token", "revoke_directory_token"),
  ).toEqual([3, 1]);
});

test("only an owner manages tokens, a double click makes one, and it outlives its maker", async () => {
  const site = await startDirectory();
  const [{ id: tokenId }] = (await site.status()).tokens;
  for (const [browser, code] of [
    [await site.person("ben", "admin"), "role_lost"],
    [await site.person("eve"), "organization_unknown"],
  ] as const) {
    const actor = await actorFor(site, browser);
    await expect(createDirectoryToken(actor, site.id, "n")).rejects.toMatchObject({
      exactCode: code,
    });
    await expect(
      changeOrganization(actor, site.id, { isWhole: true }, revokeDirectoryToken(tokenId)),
    ).rejects.toMatchObject({ exactCode: code });
  }

  const cam = await site.person("cam", "owner");
  const actor = await actorFor(site, cam);
  const [one, again] = await Promise.all(
    [1, 2].map(() => createDirectoryToken(actor, site.id, "n")),
  );
  expect(again).toEqual(one);
  await site.admin.deleteUser(cam.id);
  expect(await statusesOf(site, site.scim.token, one.token)).toEqual([200, 200]);
});
