// SQLite has no time type, so ORMs store a number there, and the file does not say of what.
import { quoted, type SqliteFile } from "../databases";

/** As seconds this is in 1973. A column with only less may hold years, or days. */
const LEAST_SECONDS = 1e8;
/** As seconds this is in 2286, and as milliseconds in April 1970. */
const LEAST_MILLISECONDS = 1e10;
/** As milliseconds this is past the year 9999. */
const TOO_LARGE = 2.6e14;

/**
 * The milliseconds in one unit of a column's numbers, or undefined if they are no times. One number
 * alone cannot tell: a birthday in 1971, in milliseconds, is in the year 3382 as seconds.
 */
export function timeUnitOf(file: SqliteFile, table: string, column: string): number | undefined {
  const size = `abs(cast(${quoted(column)} as real))`;
  const { least, most }: Record<"least" | "most", number | null> = file
    .prepare(
      `select min(${size}) as least, max(${size}) as most from ${quoted(table)}
        where typeof(${quoted(column)}) in ('integer', 'real') and ${size} > 0`,
    )
    .get();
  // Zero is the same time in either unit.
  if (least === null || most === null) return 1;
  if (most < LEAST_SECONDS || most > TOO_LARGE) return undefined;
  if (most < LEAST_MILLISECONDS) return 1000;
  if (least >= LEAST_MILLISECONDS) return 1;
  throw new Error(
    `the column ${column} has ${least}, which looks like seconds, and ${most}, which looks like milliseconds. Write those of one size as text, such as 2024-12-31T23:59:00Z`,
  );
}
