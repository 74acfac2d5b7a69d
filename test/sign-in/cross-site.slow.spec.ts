// The app is at localhost and the providers at 127.0.0.1, which a browser takes for two sites.
import { examples } from "../../scripts/demo";
import { startDemo } from "../../scripts/demo/provider";
import { expect, signIn, test } from "../support/site";
import { t } from "../support/texts";

/** How each request to a URL with this part arrived, as the browser really sent it. */
function watchRequests(page, part: string) {
  const seen = [];
  page.on("response", (response) => {
    const request = response.request();
    if (!new URL(request.url()).pathname.includes(part)) return;
    const describe = (headers) =>
      `${request.method()} ${headers["sec-fetch-site"]} ${headers.cookie ? "with" : "without"} cookies: ${response.status()}`;
    seen.push(request.allHeaders().then(describe));
  });
  return () => Promise.all(seen.splice(0));
}

test("form_post signs in and links from another site", async ({ page, startSite, cleanUp }) => {
  const { url } = await startSite(async (appUrl) => {
    const client = { response_modes: ["form_post"] };
    const demos = await Promise.all(examples.map((one) => startDemo({ ...one, appUrl, client })));
    for (const demo of demos) cleanUp(demo.stop);
    return {
      ...Object.assign({}, ...demos.map((demo) => demo.env)),
      AUTH_DEMO_RESPONSE_MODE: "form_post",
      AUTH_DEMO_WORK_RESPONSE_MODE: "form_post",
    };
  });
  const callbacks = watchRequests(page, "/api/auth/callback/");
  const postThenGet = ["POST cross-site without cookies: 303", "GET cross-site with cookies: 303"];

  await signIn(page, url);
  expect(await callbacks()).toEqual(postThenGet);

  await page.goto(`${url}/settings`);
  await page.getByRole("button", { name: t("methods.link", { provider: "Demo Work" }) }).click();
  await page.getByRole("button", { name: "ada@work.example" }).click();
  await expect(page.getByRole("status")).toContainText(
    t("settings.done.linked", { provider: "Demo Work" }),
  );
  expect(await callbacks()).toEqual(postThenGet);

  const { identities } = await (await page.goto(`${url}/api/me`)).json();
  expect(identities.map(({ provider }) => provider)).toEqual(["demo", "demo-work"]);
});

// oidc-provider has no front-channel logout.
test("a provider's frame on another site ends the session", async ({
  page,
  startSite,
  provider,
}) => {
  const { url } = await startSite(provider.env("acme"));
  await page.goto(`${url}/api/auth/login/acme`);
  await expect(page).toHaveURL(`${url}/dashboard`);

  const query = new URLSearchParams({ iss: provider.issuer, sid: provider.sid });
  provider.override.logout = () =>
    new Response(`<iframe src="${url}/api/auth/frontchannel-logout/acme?${query}"></iframe>`, {
      headers: { "content-type": "text/html" },
    });
  const notices = watchRequests(page, "/frontchannel-logout/");
  await page.goto(`${provider.issuer}/logout`);
  await expect(page.frameLocator("iframe").getByText("Signed out.")).toBeVisible();
  expect(await notices()).toEqual(["GET cross-site without cookies: 200"]);

  await page.goto(`${url}/dashboard`);
  await expect(page).toHaveURL(`${url}/login?returnTo=%2Fdashboard`);
});
