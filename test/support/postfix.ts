import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { parseMail } from "../../scripts/demo/mailbox";
import { freePort, listen } from "../../scripts/loopback";
import { tempFolder } from "../../scripts/temp-folder";
import { throwawayCertificate } from "./certificate";

const POSTFIX = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"]
  .map((folder) => join(folder, "postfix"))
  .find(existsSync);

/** Why Postfix cannot run here, if it cannot. */
export const NO_POSTFIX =
  (!POSTFIX && "Postfix is not installed. On Debian: apt-get install postfix") ||
  (process.getuid?.() !== 0 && "Postfix starts only as root");

export const LOGIN = { user: "app@shop.test", password: "p@ss/word" };

/** The services behind the listeners. There is no SMTP client among them, so nothing can leave. */
const SERVICES = `
cleanup unix n - n - 0 cleanup
qmgr unix n - n 300 1 qmgr
tlsmgr unix - - n 1000? 1 tlsmgr
rewrite unix - - n - - trivial-rewrite
bounce unix - - n - 0 bounce
defer unix - - n - 0 bounce
trace unix - - n - 0 bounce
proxymap unix - - n - - proxymap
error unix - - n - - error
retry unix - - n - - error
virtual unix - n n - - virtual
anvil unix - - n - 1 anvil
postlog unix-dgram n - n - 1 postlogd
`;

/** Postfix has no passwords of its own. It asks this, in Dovecot's authentication protocol. */
function passwordServer() {
  const right = Buffer.from(`\0${LOGIN.user}\0${LOGIN.password}`).toString("base64");
  return createServer((socket) => {
    socket.write("VERSION\t1\t0\nMECH\tPLAIN\tplaintext\nDONE\n");
    const lines = createInterface(socket).on("error", () => {});
    lines.on("line", (line) => {
      const [command, id, ...fields] = line.split("\t");
      if (command !== "AUTH") return;
      socket.write(
        `${fields.includes(`resp=${right}`) ? "OK" : "FAIL"}\t${id}\tuser=${LOGIN.user}\n`,
      );
    });
  });
}

/**
 * Postfix on loopback, which delivers to eve@shop.test and postmaster@shop.test in its own folder.
 * `submission` and `submissions` are set as Debian's master.cf suggests, and `inbound` is as port 25.
 */
export async function startPostfix() {
  if (NO_POSTFIX) throw new Error(NO_POSTFIX);
  const folder = tempFolder();
  const path = (...names: string[]) => join(folder.path, ...names);
  const idOf = (flag: string) => Number(execFileSync("id", [flag, "nobody"]));
  const [uid, gid] = [idOf("-u"), idOf("-g")];
  chmodSync(folder.path, 0o755);
  for (const name of ["config", "queue", "mail"]) mkdirSync(path(name));
  chownSync(path("mail"), uid, gid);

  const passwords = passwordServer();
  const passwordPort = await listen(passwords);
  const ports = {
    submission: await freePort(),
    submissions: await freePort(),
    inbound: await freePort(),
  };
  const { key, cert } = throwawayCertificate();
  writeFileSync(path("tls.pem"), key + cert);
  writeFileSync(
    path("config", "main.cf"),
    `compatibility_level = 3.6
queue_directory = ${path("queue")}
data_directory = ${path("data")}
maillog_file = ${path("log")}
maillog_file_prefixes = ${folder.path}
myhostname = mail.shop.test
inet_interfaces = 127.0.0.1
inet_protocols = ipv4
mynetworks =
mydestination =
alias_maps =
default_transport = error:Only local delivery
relay_transport = error:Only local delivery
smtpd_peername_lookup = no
smtpd_tls_chain_files = ${path("tls.pem")}
smtpd_tls_auth_only = yes
smtpd_sasl_type = dovecot
smtpd_sasl_path = inet:127.0.0.1:${passwordPort}
smtpd_sender_login_maps = inline:{ hello@shop.test=${LOGIN.user} }
smtpd_sender_restrictions = reject_authenticated_sender_login_mismatch,
  check_recipient_access inline:{ banned@shop.test=REJECT }
virtual_mailbox_domains = shop.test
virtual_mailbox_base = ${path("mail")}
virtual_mailbox_maps = inline:{ eve@shop.test=box/, postmaster@shop.test=box/ }
virtual_uid_maps = static:${uid}
virtual_gid_maps = static:${gid}
`,
  );
  const withLogin =
    "-o smtpd_sasl_auth_enable=yes -o smtpd_relay_restrictions= -o smtpd_recipient_restrictions=permit_sasl_authenticated,reject";
  writeFileSync(
    path("config", "master.cf"),
    `127.0.0.1:${ports.submission} inet n - n - - smtpd -o smtpd_tls_security_level=encrypt ${withLogin}
127.0.0.1:${ports.submissions} inet n - n - - smtpd -o smtpd_tls_wrappermode=yes ${withLogin}
127.0.0.1:${ports.inbound} inet n - n - - smtpd${SERVICES}`,
  );

  const log = () => (existsSync(path("log")) ? readFileSync(path("log"), "utf8") : "");
  const child = spawn(POSTFIX, ["-c", path("config"), "start-fg"], { stdio: "ignore" });
  const exited = once(child, "close");
  const stop = async () => {
    if (child.exitCode === null)
      spawn(POSTFIX, ["-c", path("config"), "stop"], { stdio: "ignore" });
    await exited;
    passwords.close();
    folder.remove();
  };
  while (!log().includes("daemon started")) {
    if (child.exitCode !== null) {
      const said = log();
      await stop();
      throw new Error(`Postfix did not start: ${said}`);
    }
    await sleep(50);
  }

  const mails = () => {
    const inbox = path("mail", "box", "new");
    return (existsSync(inbox) ? readdirSync(inbox) : []).map((name) => {
      const raw = readFileSync(join(inbox, name), "utf8").replaceAll("\n", "\r\n");
      return { raw, ...parseMail(raw) };
    });
  };
  return { ports, cert, mails, log, stop };
}
