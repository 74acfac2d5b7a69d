// Installs the real Auth.js and Better Auth, with their adapters, into a temporary folder.
import { execFile } from "node:child_process";
import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { tempFolder } from "../../scripts/temp-folder";
import { PEER_PACKAGES } from "./peer-packages";

const ENTRY = `
export { Auth } from "@auth/core";
export { DrizzleAdapter } from "@auth/drizzle-adapter";
export { defineTables as sqliteTables } from "./node_modules/@auth/drizzle-adapter/lib/sqlite.js";
export { defineTables as postgresTables } from "./node_modules/@auth/drizzle-adapter/lib/pg.js";
export { default as PostgresAdapter } from "@auth/pg-adapter";
export { PrismaAdapter } from "@auth/prisma-adapter";
export { PrismaPg } from "@prisma/adapter-pg";
export { PrismaClient } from "./generated/client";
export { betterAuth } from "better-auth";
export { drizzleAdapter } from "better-auth/adapters/drizzle";
export { getAuthTables } from "better-auth/db";
export { getMigrations } from "better-auth/db/migration";
export * as plugins from "better-auth/plugins";
export { drizzle as onSqlite } from "drizzle-orm/libsql";
export { drizzle as onPostgres } from "drizzle-orm/node-postgres";
export * as sqliteCore from "drizzle-orm/sqlite-core";
import { createRequire } from "node:module";
export const kit = createRequire(import.meta.url)("drizzle-kit/api");`;

export const TOKEN_COLUMNS = [
  "refresh_token",
  "access_token",
  "token_type",
  "scope",
  "id_token",
  "session_state",
];
const PRISMA_SCHEMA = `
generator client {
  provider = "prisma-client"
  output   = "generated"
}
datasource db {
  provider = "postgresql"
}
model User {
  id String @id @default(cuid())
  name String?
  email String? @unique
  emailVerified DateTime?
  image String?
  createdAt DateTime @default(now())
  accounts Account[]
  sessions Session[]
}
model Account {
  userId String
  type String
  provider String
  providerAccountId String
  expires_at Int?
  ${TOKEN_COLUMNS.map((name) => `${name} String?`).join("\n")}
  user User @relation(fields: [userId], references: [id])
  @@id([provider, providerAccountId])
}
model Session {
  sessionToken String @unique
  userId String
  expires DateTime
  user User @relation(fields: [userId], references: [id])
}
model VerificationToken {
  identifier String
  token String
  expires DateTime
  @@id([identifier, token])
}`;

export async function installPeers() {
  const home = tempFolder();
  const run = (program, args, options = {}) =>
    promisify(execFile)(program, args, { cwd: home.path, ...options });
  const write = (name, text) => writeFileSync(join(home.path, name), text);
  write("package.json", JSON.stringify({ type: "module", dependencies: PEER_PACKAGES }));
  const flags = [
    "--ignore-scripts",
    "--legacy-peer-deps",
    "--no-audit",
    "--no-fund",
    "--prefer-offline",
  ];
  await run("npm", ["install", ...flags], { shell: process.platform === "win32" });
  rmSync(join(home.path, "node_modules/pg"), { recursive: true, force: true });
  symlinkSync(resolve("node_modules/pg"), join(home.path, "node_modules/pg"), "junction");

  write("schema.prisma", PRISMA_SCHEMA);
  // Generating does not run this engine. Naming any file keeps Prisma from downloading it.
  const env = {
    ...process.env,
    CHECKPOINT_DISABLE: "1",
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  };
  await run(process.execPath, ["node_modules/prisma/build/index.js", "generate"], { env });
  write("index.mjs", ENTRY);
  return { ...(await import(join(home.path, "index.mjs"))), remove: home.remove };
}
