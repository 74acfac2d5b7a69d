import { OWN_SCHEMA } from "./obstacles";

export const FILE_ADVICE =
  "Point DATABASE_URL at this app's database, or at a new file in a folder that the app may write to";
const ENCODE = "Percent-encode any @ / ? # or % in the password";

/** By the words of the driver, the server, or a host's proxy before it. The first match wins. */
const NO_ANSWER: [RegExp, string][] = [
  [
    /(ENOTFOUND|EAI_AGAIN) (\S+\.internal|dpg-[\w-]+)(?![\w.-])/,
    "That host name works only inside its provider's private network. From elsewhere, put the public or external URL in DATABASE_URL",
  ],
  [
    /(ENOTFOUND|EAI_AGAIN) db\.\w+\.supabase\.co|(ENETUNREACH|EHOSTUNREACH) [\da-f]*:[\da-f]*:/,
    "That host may have only an IPv6 address, which this machine cannot reach. Put one with IPv4 in DATABASE_URL, such as Supabase's pooler",
  ],
  [/ENOTFOUND|EAI_AGAIN/, `Check the host name in DATABASE_URL. ${ENCODE}`],
  [
    /ECONNREFUSED|connect ENOENT/,
    "Check that the server is running, and the host and port in DATABASE_URL. Inside a container, localhost is the container itself",
  ],
  [
    /ETIMEDOUT|E(NET|HOST)UNREACH|due to connection timeout/,
    "Check the host and port in DATABASE_URL, and that a firewall, security group or list of allowed addresses lets this machine in",
  ],
  [
    /ECONNRESET|Connection terminated unexpectedly/,
    "If every connection ends so, check the port in DATABASE_URL, and add sslmode=verify-full in case the server insists on TLS",
  ],
];

const REFUSED: [RegExp, string][] = [
  [
    /no encryption|SSL off|(SSL|TLS)( connection)?( is)? required|connection is insecure/i,
    "The server may insist on TLS, so add sslmode=verify-full to DATABASE_URL. If its certificate is private, as on Heroku, add sslmode=no-verify. Otherwise allow this machine in pg_hba.conf",
  ],
  [
    /does not support SSL/,
    "The server has no TLS. On a network that you trust, set sslmode=disable in DATABASE_URL, and remove its other ssl parameters",
  ],
  [
    /error establishing an SSL connection/,
    "What answers is not PostgreSQL. Check the port in DATABASE_URL",
  ],
  [
    /requires a valid client certificate|certificate required/,
    "Add sslcert=<file>&sslkey=<file> to DATABASE_URL",
  ],
  [
    /self.signed certificate|unable to (verify|get).* certificate|certificate has expired|certificate's altnames/,
    "The driver checks the certificate and its host name even with sslmode=require. Add sslmode=verify-full&sslrootcert=<the CA's file> to DATABASE_URL, or sslmode=no-verify to encrypt with no check",
  ],
  [
    /(ENOENT|EACCES|ENAMETOOLONG): .*, open '/,
    "Correct the file that sslrootcert, sslcert or sslkey names in DATABASE_URL, and deploy it with the app",
  ],
  [
    /tenant.{1,4}user.* not found/i,
    "Supabase's pooler needs the user postgres.<project id> and your project's own pooler host. Copy DATABASE_URL from its dashboard again",
  ],
  [/password must be a (non-empty )?string/, "Add the user's password to DATABASE_URL"],
  [
    /authentication failed|URI malformed|role ".*" does not exist|no such user|no PostgreSQL user name/,
    `Check the user and password in DATABASE_URL. ${ENCODE}`,
  ],
  [
    /database ".*" does not exist|no such database/,
    "Create that database, or correct its name, which follows the host in DATABASE_URL",
  ],
  [/pg_hba\.conf/, "Allow this machine, user and database in the server's pg_hba.conf"],
  [
    /unsupported startup parameter/,
    "The pooler refuses that parameter, so take it out of DATABASE_URL. In place of a search_path, write schema=<name>",
  ],
  [
    /too many (clients|connections)|remaining connection slots|max.?client/i,
    "Each process opens up to 10 connections. Put your host's pooled URL in DATABASE_URL",
  ],
  [/permission denied for database/, "Grant the user in DATABASE_URL the CONNECT right on it"],
  [
    /permission denied for (table|schema)|must be owner of/,
    `Put the user who owns Foyer's tables in DATABASE_URL, or grant this one rights on them. If they are another app's: ${OWN_SCHEMA}`,
  ],
  [/read-only transaction/, "Point DATABASE_URL at the primary server, with a user who may write"],
  [
    /unable to open database|readonly database|file is not a database|E[A-Z]+: .*, mkdir '/,
    FILE_ADVICE,
  ],
];

export function isUnreachable(cause: string): boolean {
  return NO_ANSWER.some(([pattern]) => pattern.test(cause));
}

/** The setting that helps, for the log and the doctor alike. */
export function storeAdvice(cause: string): string | undefined {
  return [...REFUSED, ...NO_ANSWER].find(([pattern]) => pattern.test(cause))?.[1];
}
