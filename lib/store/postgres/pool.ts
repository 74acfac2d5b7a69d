import type { PostgresPool, PostgresPoolClient } from "kysely";
import type * as Pg from "pg";
import type { Log } from "../../config/log";
import { at } from "../../protocol/json";
import { IdleWatch, reportIdleTransaction } from "../idle-watch";
import { defaultLimits, type Limits } from "../limits";
import { asOutage } from "../outage";
import { exactInteger, isStorableText, STORABLE_TEXT } from "../values";
import { ignoredSchemaAdvice, type Placement, placeStore } from "./search-path";
import { parsePostgresUrl } from "./url";

// By SQLSTATE. A server that has turned read-only may be the old primary, so that connection goes too.
const CONNECTION_SPOILT = /^(08|25006|25P0[34]|57P|58|XX)/;
/** A deadlock, missing rights, no resources, or a wait that the server has ended. */
const SERVER_AT_FAULT = /^(40|42501|53|55P03|57)/;
const BEGINS = /^(begin|start transaction)[\w ]*$/i;

/** pg and Kysely both hand a connection out again after a timeout, even inside a transaction. */
export class WaryPool implements PostgresPool {
  /** A developer's code may use this too. */
  readonly pool: Pg.Pool;
  private readonly types: Pg.CustomTypesConfig;
  private readonly schema?: string;
  private placement?: Placement;
  /** Connections from before one was lost are suspect too, as after a failover. */
  private trusted = new WeakSet<Pg.ClientBase>();
  /** For a connection to a pooler: the statements that apply our settings to one transaction. */
  private readonly localSettings = new WeakMap<Pg.ClientBase, string>();
  /** When each query that is still unanswered was sent. */
  private readonly sentAt = new Map<Pg.ClientBase, number>();

  constructor(
    private readonly pg: typeof Pg.default,
    url: string,
    private readonly limits: Limits,
    private readonly log: Log,
  ) {
    const { connectionString, schema } = parsePostgresUrl(url);
    this.schema = schema;
    const types = new pg.TypeOverrides();
    types.setTypeParser(pg.types.builtins.INT8, exactInteger);
    this.types = types;
    this.pool = new pg.Pool({
      connectionString,
      connectionTimeoutMillis: limits.lockMs || defaultLimits.lockMs,
      query_timeout: limits.queryMs,
      keepAlive: true,
      keepAliveInitialDelayMillis: defaultLimits.queryMs,
      allowExitOnIdle: true,
      onConnect: (client) => this.setUp(client),
    });
    this.pool.on("error", () => {});
  }

  async connect(): Promise<PostgresPoolClient> {
    const client = await this.pool.connect().catch((error: unknown) => {
      throw asOutage(error);
    });
    // A developer's code may have given it back inside a transaction, or with a query under way.
    const isAtRest = client.getTransactionStatus() === "I" && at(client, "readyForQuery") !== false;
    if (isAtRest && this.trusted.has(client)) return this.lend(client);
    client.release(true);
    return this.connect();
  }

  async end(): Promise<void> {
    if (!this.pool.ending) await this.pool.end();
  }

  /** The settings are not start-up parameters, which PgBouncer would refuse. */
  private async setUp(client: Pg.ClientBase): Promise<void> {
    // A lost connection fails its query, which is reported. Unheard, it would also end the process.
    client.on("error", () => {});
    const { searchPath } = this.placement ?? (await this.place(client));
    const settings = (scope: "local" | "session"): string =>
      `set ${scope} lock_timeout = ${this.limits.lockMs}` +
      (searchPath ? `; set ${scope} search_path = ${searchPath}` : "");

    // A pooler greets with a made-up process id. It would pass a session's settings to other clients.
    const { rows } = await client.query("select pg_backend_pid() as id");
    if (rows[0].id === at(client, "processID")) await client.query(settings("session"));
    else this.localSettings.set(client, settings("local"));
    this.trusted.add(client);
  }

  private async place(client: Pg.ClientBase): Promise<Placement> {
    const placement = await placeStore(client, this.schema);
    if (placement.foundInstead && !this.placement)
      this.log("warn", "schema ignored", { cause: ignoredSchemaAdvice(placement.foundInstead) });
    this.placement = placement;
    return placement;
  }

  private lend(client: Pg.PoolClient): PostgresPoolClient {
    let lostBy: Error | undefined;
    let isReleased = false;
    const release = (): void => {
      idle.stop();
      if (!isReleased) client.release(lostBy ?? client.getTransactionStatus() !== "I");
      isReleased = true;
    };
    const idle = new IdleWatch(this.limits.idleMs, {
      isInTheWay: () => this.isHeldUp(),
      giveUp: () => {
        if (client.getTransactionStatus() === "I") return;
        lostBy ??= reportIdleTransaction(this.log);
        release();
      },
    });

    const query = async (text: string, parameters: unknown[]): Promise<unknown> => {
      // Kysely's rollback gets the same error, and so does not hide the cause.
      if (lostBy) throw lostBy;
      const values = parameters.map(sendable);
      idle.stop();
      this.sentAt.set(client, performance.now());
      try {
        return await this.send(client, text, values);
      } catch (error) {
        // A value that pg could not turn into text.
        if (error instanceof TypeError) throw error;
        const state = error instanceof this.pg.DatabaseError ? error.code : undefined;
        if (state && !CONNECTION_SPOILT.test(state))
          throw SERVER_AT_FAULT.test(state) ? asOutage(error) : error;
        if (!state) this.trusted = new WeakSet();
        lostBy = asOutage(error);
        throw lostBy;
      } finally {
        this.sentAt.delete(client);
        if (!isReleased && client.getTransactionStatus() !== "I") idle.start();
      }
    };
    return { query: query as PostgresPoolClient["query"], release };
  }

  /** Behind a pooler only a transaction can have a search path, so there a lone statement gets one. */
  private async send(client: Pg.PoolClient, text: string, values: unknown[]): Promise<unknown> {
    const query = { text, values, types: this.types };
    const settings = this.localSettings.get(client);
    if (!settings || client.getTransactionStatus() !== "I") return client.query(query);
    if (BEGINS.test(text)) return client.query(`${text}; ${settings}`);
    if (!this.placement?.searchPath) return client.query(query);

    await client.query(`begin; ${settings}`);
    const result = await client.query(query).catch(async (error: unknown) => {
      // After any other error the connection is destroyed, which also ends the transaction.
      if (error instanceof this.pg.DatabaseError) await client.query("rollback").catch(() => {});
      throw error;
    });
    await client.query("commit");
    return result;
  }

  /** Whether a query is waiting for a connection or, as far as we can tell, for a lock. */
  private isHeldUp(): boolean {
    const longAgo = performance.now() - this.limits.idleMs / 2;
    return this.pool.waitingCount > 0 || [...this.sentAt.values()].some((time) => time < longAgo);
  }
}

function sendable(value: unknown, index: number): unknown {
  if (typeof value === "string" && !isStorableText(value))
    throw new TypeError(
      `PostgreSQL cannot take value ${index + 1} of this query. It takes ${STORABLE_TEXT}`,
    );
  if (Array.isArray(value)) return value.map((item) => sendable(item, index));
  // A large number prints with its last digits rounded.
  const isLarge = typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return isLarge && Math.abs(value) <= 2 ** 63 ? BigInt(value) : value;
}
