import { once } from "node:events";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import { createTransport } from "nodemailer";
import { expect, onTestFinished, test } from "vitest";
import { startMailbox } from "../../../scripts/demo/mailbox";

const envelope = { from: "app@example.com", to: "eve@example.com" };

async function start() {
  const { env, mails, stop } = await startMailbox();
  onTestFinished(stop);
  const url = new URL(env.AUTH_EMAIL_SERVER);
  return { mails, url, transport: createTransport(url.href) };
}

// Vitest fails a run that has an unhandled rejection, which is what would stop `npm run dev`.
test("the demo mailbox outlives a sender that hangs up in the middle of a mail", async () => {
  const { mails, url, transport } = await start();
  const socket = connect(Number(url.port), url.hostname);
  const commands = ["HELO app", `MAIL FROM:<${envelope.from}>`, `RCPT TO:<${envelope.to}>`, "DATA"];
  for await (const reply of createInterface(socket)) {
    if (reply.startsWith("354")) break;
    socket.write(`${commands.shift()}\r\n`);
  }
  await once(socket.end("Subject: Half").resume(), "close");

  await transport.sendMail({ ...envelope, subject: "Whole" });
  expect(mails).toMatchObject([{ subject: "Whole" }]);
});

test("the demo mailbox refuses a mail that it cannot read", async () => {
  const { mails, transport } = await start();
  const raw = "Subject: =?UTF-8?Q?=FF?=\r\n\r\nNot UTF-8";
  await expect(transport.sendMail({ envelope, raw })).rejects.toThrow(/malformed/);
  expect(mails).toEqual([]);
});
