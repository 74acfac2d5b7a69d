import { scriptCommand } from "../../lib/config/package-manager.mjs";
import { withPlatformUrl } from "../../lib/config/platform-url";
import { declaredProviders, unknownVariables } from "../../lib/runtime/provider-variables";
import { diskWarning } from "../../lib/store/disk-warning";
import { secondSqliteWarning } from "../../lib/store/second-sqlite";
import { checkBotCheck } from "./bot-check";
import { checkConfig } from "./config";
import { loadEnvironment } from "./environment";
import { checkUnsetFeatures } from "./features";
import { type Finding, note, problem, type Section, warning } from "./findings";
import { checkIdentities } from "./identities";
import { checkMethods } from "./methods";
import { checkProvider } from "./provider";
import { checkSettings } from "./settings";
import { checkStore } from "./store";

export interface Options {
  file?: string;
  isProduction: boolean;
  isOffline: boolean;
}

/** Runs every check that it can, whatever the others find. */
export async function examine(options: Options): Promise<Section[]> {
  const { file, isProduction, isOffline } = options;
  const { env: loaded, findings: fileFindings } = loadEnvironment(options);
  const env = withPlatformUrl(loaded, loaded.BASE_PATH);
  // Only now, since the developer's code may read variables as it loads.
  const { default: config } = await import("../../auth.config");

  const isDevSetup = !file && !isProduction && !env.AUTH_URL;
  const { findings, stableUrl = "<AUTH_URL>", databaseUrl } = checkSettings(env, isDevSetup);
  const [store, ...providers] = await Promise.all([
    databaseUrl
      ? checkStore(databaseUrl, isOffline, config.migrations, config.userFields)
      : note("Not checked until DATABASE_URL is right"),
    ...[...declaredProviders(env, config.providers)].map(([id, definition]) =>
      checkProvider(id, definition, { env, config, appUrl: stableUrl, isOffline }),
    ),
  ]);

  const identities =
    databaseUrl && store.level !== "problem" && !isOffline
      ? await checkIdentities(databaseUrl, env, config, isProduction)
      : [];

  const risks = (
    databaseUrl ? [diskWarning(databaseUrl, env), secondSqliteWarning(databaseUrl)] : []
  ).flatMap((risk) => (risk ? warning(risk.cause, risk.fix) : []));

  const unknown = unknownVariables(env, config.providers).map((message) =>
    warning(message, "Correct or remove it: nothing reads it as it is"),
  );
  const methods = await checkMethods(env, config, isOffline);
  const hasMethod = providers.length > 0 || methods.some(({ title }) => title === "Email");
  const expectsDemos = !file && !isProduction;
  const features = expectsDemos ? [] : checkUnsetFeatures(env, config);
  return [
    { title: "Environment", findings: [...fileFindings, ...unknown] },
    { title: "Settings", findings: [...findings, ...checkConfig(env, config), ...features] },
    {
      title: "Store",
      findings: [store, ...risks, ...identities],
    },
    ...(hasMethod ? providers : [{ title: "Providers", findings: [noProvider(expectsDemos)] }]),
    ...methods,
    ...checkBotCheck(env, config),
  ];
}

function noProvider(expectsDemos: boolean): Finding {
  return expectsDemos
    ? note(
        `None is set up. \`${scriptCommand("dev")}\` supplies two demo providers; production needs a real one`,
      )
    : problem("None is set up, so nobody can sign in", "Add one, as .env.example shows");
}
