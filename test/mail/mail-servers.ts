import { onTestFinished } from "vitest";
import { methodOfKind } from "../../lib/methods/methods";
import { startMailbox } from "../../scripts/demo/mailbox";
import { checkMethods } from "../../scripts/doctor/methods";

export const mailState = ({ app }) => methodOfKind(app, "email").state();
export const diagnose = async (env) => (await checkMethods(env, {}, false))[0].findings[0];

/** A hook of smtp-server's that gives this reply, to those whom `applies` picks. */
export const refuse =
  (reply: string, applies = (_first) => true) =>
  (...args) => {
    const error = Object.assign(new Error(reply.slice(4)), {
      responseCode: Number(reply.slice(0, 3)),
    });
    const answer = () => args.at(-1)(applies(args[0]) ? error : undefined);
    // The mail itself has to be read first.
    if (args[0].resume) args[0].resume().on("end", answer);
    else answer();
  };

export async function startWithLogin(options = {}) {
  const logins = [];
  const mailbox = await startMailbox({
    authOptional: false,
    ...options,
    onAuth({ password }, _session, done) {
      logins.push(password);
      done(password === "p@ss/word" ? null : new Error(`Not ${password}`), { user: "app" });
    },
  });
  onTestFinished(mailbox.stop);
  const envWith = (password) => ({
    ...mailbox.env,
    AUTH_EMAIL_SERVER: mailbox.env.AUTH_EMAIL_SERVER.replace("//", `//app:${password}@`),
  });
  return { logins, envWith };
}
