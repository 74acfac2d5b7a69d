/** What the recipes in docs/orms.md are tested with. None is a dependency of this project. */
export const ORM_PACKAGES = {
  "@libsql/client": "0.18.0",
  "@prisma/adapter-pg": "7.10.1",
  "@prisma/client": "7.10.1",
  "drizzle-kit": "0.31.11",
  "drizzle-orm": "0.45.4",
  prisma: "7.10.1",
};
