// Signing everyone out begins a new generation. That is one write however many grants there are,
// and every query passes over those of an earlier one until the cleanup has deleted them.
import { run } from "../store/rows";
import type { Db, Tables } from "../store/schema";

type Kind = Tables["foyer_generations"]["kind"];

/** An SQL expression. */
export function generationOf(kind: Kind): string {
  return `coalesce((select generation from foyer_generations where kind = '${kind}'), 0)`;
}

export async function currentGeneration(db: Db, kind: Kind): Promise<number> {
  const { rows } = await run<{ now: number }>(db, `select ${generationOf(kind)} as now`, []);
  return rows[0]?.now ?? 0;
}

export async function beginGeneration(db: Db, kind: Kind): Promise<void> {
  const text = `insert into foyer_generations as g values (?, 1)
    on conflict (kind) do update set generation = g.generation + 1`;
  await run(db, text, [kind]);
}
