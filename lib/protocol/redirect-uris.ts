// Where an OAuth client may be sent its code. Each URI is judged by its own form, as in RFC 8252.
import { isLoopback } from "./loopback";
import { isSecureUrl } from "./urls";

const MAX_LENGTH = 1000;
/** A browser runs, shows or fetches these itself, or hands them to something that is no client. */
const NOT_AN_APP =
  /^(about|android-app|blob|chrome|data|file|filesystem|ftp|intent|jar|javascript|mailto|resource|sms|tel|vbscript|view-source|wss?):/;
/** These open a remote address in another program, and so would hide where the code goes. */
const OPENS_A_SITE =
  /http|^(brave|firefox|googlechrome|microsoft-edge|ms-(?!app)|opera|search-ms|smb:|web\+)/;
/** A client would read the redirect's own in place of ours, and could be led to trust a false `iss`. */
const ANSWER_FIELDS = /^(code|state|iss|error|error_description|error_uri)$/;
const LOOPBACK_PORT = /^(https?:\/\/(?:localhost|127\.0\.0\.1|\[::1\]))(?::\d{1,5})?(?=[/?]|$)/;

const isWeb = ({ protocol }: URL): boolean => /^https?:$/.test(protocol);

export function isRedirectUri(uri: string): boolean {
  // Printable ASCII with no fragment, so that it reads in a page and a header as it does in a browser.
  const url =
    uri.length <= MAX_LENGTH && /^[!-~]+$/.test(uri) && !/[#\\]/.test(uri) && URL.parse(uri);
  if (!url || [...url.searchParams.keys()].some((name) => ANSWER_FIELDS.test(name))) return false;
  if (isWeb(url)) return isSecureUrl(uri) && hasPlainHost(url) && /^https?:\/\//i.test(uri);
  const scheme = url.protocol;
  return scheme.length <= 100 && !NOT_AN_APP.test(scheme) && !OPENS_A_SITE.test(scheme);
}

/** Users are shown it, and a URL's host may hold a whole sentence. */
export function hasPlainHost({ hostname }: URL): boolean {
  return /^([a-z\d.-]{1,253}|\[[\da-f:]+\])$/.test(hostname);
}

/** Exactly, but for the port of a program on the user's computer, which takes whichever is free. */
export function matchesRedirectUri(listed: string, asked: string): boolean {
  const portless = (uri: string): string => uri.replace(LOOPBACK_PORT, "$1");
  return isRedirectUri(asked) && portless(listed) === portless(asked);
}

/** Where it leads. Any app can claim a scheme, so what follows one says nothing. */
export function destinationOf(uri: string): { host: string; isOnDevice: boolean } {
  const url = new URL(uri);
  if (!isWeb(url)) return { host: `${url.protocol}//`, isOnDevice: true };
  return { host: url.hostname, isOnDevice: isLoopback(url) };
}
