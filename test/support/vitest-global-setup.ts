import type { TestProject } from "vitest/node";
import { startPostgres } from "../../scripts/postgres";

export default async function setup(project: TestProject) {
  const given = process.env.TEST_DATABASE_URL;
  const server = given ? undefined : await startPostgres();
  project.provide("postgresUrl", given || server?.url);
  return () => server?.remove();
}
