import { once } from "node:events";
import { createServer } from "node:http";
import { text as readText } from "node:stream/consumers";
import { SMTPServer, type SMTPServerOptions } from "smtp-server";
import { escapeHtml } from "../../lib/http/html-page";
import { listen } from "../loopback";

const MAILS_KEPT = 50;

export interface Received {
  to: string[];
  subject: string;
  text: string;
  html: string;
}

export interface Mailbox {
  /** The page that shows what has arrived. */
  url: string;
  env: { AUTH_EMAIL_SERVER: string; AUTH_EMAIL_FROM: string };
  /** The newest first. */
  mails: Received[];
  stop(): Promise<void>;
}

/** A real SMTP server on loopback that delivers to nobody. */
export async function startMailbox(options: SMTPServerOptions = {}): Promise<Mailbox> {
  const mails: Received[] = [];
  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 1,
    onData(stream, { envelope }, done) {
      const to = envelope.rcptTo.map(({ address }) => address);
      // A mail that is cut short or cannot be read is refused, and the server goes on.
      readText(stream)
        .then(parseMail)
        .then((mail) => {
          mails.unshift({ to, ...mail });
          mails.splice(MAILS_KEPT);
          done();
        }, done);
    },
    ...options,
  });
  // A client that hangs up is no reason to stop.
  smtp.on("error", () => {});
  const page = createServer((request, response) => {
    // Another site's name can be pointed at loopback, and must not get to read the codes.
    if (!/^(127\.0\.0\.1|localhost):\d+$/.test(request.headers.host ?? ""))
      return response.writeHead(403).end();
    response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(render(mails));
  });

  const [smtpPort, pagePort] = [await listen(smtp.server), await listen(page)];
  return {
    url: `http://127.0.0.1:${pagePort}`,
    env: {
      AUTH_EMAIL_SERVER: `smtp://127.0.0.1:${smtpPort}`,
      AUTH_EMAIL_FROM: "hello@example.com",
    },
    mails,
    async stop() {
      if (!page.listening) return;
      const closed = once(page.close(), "close");
      page.closeAllConnections();
      await Promise.all([closed, new Promise<void>((resolve) => smtp.close(resolve))]);
    },
  };
}

/** As much of MIME as the app's own mail needs. */
export function parseMail(raw: string): Omit<Received, "to"> {
  const part = (type: string): string => {
    const pattern = new RegExp(`Content-Type: text/${type}(.*?)\r\n\r\n(.*?)(\r\n----_|$)`, "s");
    const [, headers = "", body = ""] = pattern.exec(raw) ?? [];
    if (headers.includes("base64")) return Buffer.from(body, "base64").toString();
    if (!headers.includes("quoted-printable")) return body;
    const escaped = body.replaceAll("=\r\n", "").replaceAll("%", "%25");
    return decodeURIComponent(escaped.replace(/=([\dA-F]{2})/g, "%$1"));
  };
  const subject = /^Subject: (.*(\r\n .*)*)/m.exec(raw)?.[1]?.replaceAll("\r\n", "") ?? "";
  return { subject: decodeHeader(subject), text: part("plain"), html: part("html") };
}

/** RFC 2047, as far as nodemailer uses it. */
function decodeHeader(value: string): string {
  return value.replace(
    /=\?UTF-8\?([BQ])\?(.*?)\?=(\s+(?==\?))?/g,
    (_word, encoding, text: string) =>
      encoding === "B"
        ? Buffer.from(text, "base64").toString()
        : decodeURIComponent(text.replaceAll("_", " ").replaceAll("=", "%")),
  );
}

function render(mails: Received[]): string {
  const articles = mails.map(({ to, subject, text }) => {
    const body = escapeHtml(text).replace(/https?:\/\/\S+/g, '<a href="$&">$&</a>');
    return `<article><h2>${escapeHtml(subject)}</h2><p>To ${escapeHtml(to.join(", "))}</p><pre>${body}</pre></article>`;
  });
  return `<!doctype html><html lang="en"><title>Demo mailbox</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>html { color-scheme: light dark; font: 1rem/1.5 system-ui } main { max-width: 40rem; margin: auto; padding: 1rem }
article { border-top: 1px solid gray } pre { font: inherit; white-space: pre-wrap; overflow-wrap: anywhere }</style>
<main><h1>Demo mailbox</h1><p>What the app sends ends up here, the newest first. <a href="/">Reload</a></p>
${articles.join("") || "<p>Nothing has arrived yet.</p>"}</main></html>`;
}
