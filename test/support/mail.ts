import type { Mailbox } from "../../scripts/demo/mailbox";

/** These are sent after a response, so one can arrive at any moment. */
export const isSecurityEmail = ({ text }: { text: string }) => /\/settings\s*$/.test(text);

/** The code and the link in the newest mail that is no security email. */
export function newestMail({ mails }: Pick<Mailbox, "mails">) {
  const mail = mails.find((one) => !isSecurityEmail(one));
  return {
    ...mail,
    code: /^\d{8}(?=\r?$)/m.exec(mail.text)?.[0],
    link: /http\S+/.exec(mail.text)?.[0],
  };
}
