import * as z from "zod";

const FORM = "smtp://user:password@host:port";

export const smtpUrl = z.string().transform((value, context) => {
  const fault = faultIn(value);
  if (!fault) return new URL(value);
  context.addIssue(fault);
  return z.NEVER;
});

/** Quotes nothing of the URL, since a slip can put the password anywhere in it. */
function faultIn(url: string): string | undefined {
  const rest = /^smtps?:\/\/(.*)$/is.exec(url)?.[1];
  if (rest === undefined)
    return `must be a URL. Write ${FORM} for STARTTLS (often called TLS), or smtps:// for port 465 (often called SSL)`;
  const at = rest.lastIndexOf("@");
  const [login, address] = [rest.slice(0, at + 1), rest.slice(at + 1)];
  if (/[/?#]/.test(login) || !canDecode(login))
    return "must be percent-encoded. In its user and password, write / as %2F, ? as %3F, # as %23 and % as %25";
  if (/[?#]|\/./.test(address))
    return "must be a URL with no path or query. Remove what follows the port: the scheme alone decides on TLS";
  if (!URL.parse(url)?.hostname || !canDecode(address))
    return `must be a URL with one host and at most one port. Write ${FORM}`;
  return undefined;
}

function canDecode(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}
