import { domainOf } from "../protocol/claims";
import { AuthError } from "../protocol/errors";
import { freezeCheck } from "../protocol/freeze";
import type { CallName } from "../protocol/http";
import type { ProviderWatch } from "../protocol/watch/provider-watch";
import { isUnclearRefusal, loneRefusal, sendFailure, smtpFailure } from "./failures";
import { deliver, greet, offerEnvelope, SmtpError, type SmtpSettings, senderOf } from "./smtp";

export interface Wording {
  subject: string;
  text: string;
  html: string;
}

export type Mail = Wording & { to: string };

/** Resolves once the mail is accepted, and throws otherwise. `signal` aborts at the deadline. */
export type SendMail = (mail: Mail & { from?: string }, signal: AbortSignal) => Promise<unknown>;

export interface SendOptions {
  /** Leaves the server's state and its list of calls as they are, however this mail fares. */
  isUnwatched?: boolean;
}

export interface Mailer {
  send(mail: Mail, options?: SendOptions): Promise<void>;
  /**
   * Logs in, and offers the sender and a recipient, but sends no mail. The recipient is by default
   * the sender's postmaster. A `send` function cannot be checked without sending.
   */
  warmUp?(recipient?: string): Promise<void>;
  /** Goes as far as it can without logging in, so it sends no secret. */
  probe?(): Promise<void>;
}

export interface Outbox {
  mailer: Mailer;
  from?: string;
  securityNotices: boolean;
}

interface MailerOptions extends Omit<SmtpSettings, "server"> {
  server?: URL;
  send?: SendMail;
  timeoutSeconds: number;
}

export function createMailer(options: MailerOptions, watch: ProviderWatch): Mailer {
  const { server, from, send, timeoutSeconds } = options;
  const deadline = (): AbortSignal => AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000));

  /** `work` throws an AuthError, and ends when its signal aborts. */
  async function call(
    name: CallName,
    work: (signal: AbortSignal) => Promise<void>,
    failsAs = name,
  ): Promise<void> {
    const [hasBeenFrozen, startedAt] = [freezeCheck(timeoutSeconds), performance.now()];
    try {
      await work(deadline());
      watch.record(name, performance.now() - startedAt);
    } catch (error) {
      if (error instanceof AuthError && !hasBeenFrozen())
        watch.record(failsAs, performance.now() - startedAt, error);
      throw error;
    }
  }

  const sendBy =
    (work: (mail: Mail, signal: AbortSignal) => Promise<void>): Mailer["send"] =>
    (mail, { isUnwatched } = {}) =>
      isUnwatched ? work(mail, deadline()) : call("mail", (signal) => work(mail, signal));

  if (send || !server)
    return { send: sendBy((mail, signal) => sendWith(send, { ...mail, from }, signal)) };

  const smtp = { ...options, server };
  return {
    send: sendBy((mail, signal) => sendBySmtp(smtp, mail, signal)),
    // Its success must not clear a refusal that only a whole mail meets, nor a probe its refused login.
    warmUp: (recipient) => call("probe", (signal) => rehearse(smtp, signal, recipient), "mail"),
    probe: () => call("probe", (signal) => probe(smtp, signal)),
  };
}

async function sendWith(
  send: SendMail | undefined,
  ...[mail, signal]: Parameters<SendMail>
): Promise<void> {
  const deadline = new Promise((_, reject) => signal.addEventListener("abort", reject));
  try {
    await Promise.race([deadline, send?.(mail, signal)]);
  } catch (error) {
    deadline.catch(() => {});
    throw sendFailure(signal.aborted ? signal.reason : error);
  }
}

async function sendBySmtp(smtp: SmtpSettings, mail: Mail, signal: AbortSignal): Promise<void> {
  try {
    await deliver(smtp, mail, signal);
  } catch (error) {
    if (!isUnclearRefusal(error)) throw smtpFailure(error, smtp.server);
    // The same reply can mean "not this address" or "nothing from you". A rehearsal has nothing of the
    // visitor's in it, so only its failure can mark the server as down.
    await rehearse(smtp, signal);
    throw loneRefusal(error, smtp.server);
  }
}

async function rehearse(
  smtp: SmtpSettings,
  signal: AbortSignal,
  recipient?: string,
): Promise<void> {
  try {
    await offerEnvelope(smtp, recipient ?? (await postmasterOf(smtp)), signal);
  } catch (error) {
    const failure = smtpFailure(error, smtp.server);
    // A server that has only this one address to object to is working.
    if (failure.code !== "mail_refused") throw failure;
  }
}

async function probe(smtp: SmtpSettings, signal: AbortSignal): Promise<void> {
  try {
    if (smtp.server.username) await greet(smtp, signal);
    else await offerEnvelope(smtp, await postmasterOf(smtp), signal);
  } catch (error) {
    const refusal = smtpFailure(error, smtp.server);
    // A server may refuse its postmaster for good, and still take the app's real mail.
    const isAboutEnvelope = error instanceof SmtpError && error.stage === "check";
    if (!isAboutEnvelope || refusal.failure?.kind === "connection") throw refusal;
  }
}

async function postmasterOf(smtp: SmtpSettings): Promise<string> {
  return `postmaster@${domainOf(await senderOf(smtp))}`;
}
