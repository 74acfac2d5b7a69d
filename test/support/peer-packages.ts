import { ORM_PACKAGES } from "./orm-packages";

/** What writes the databases that `users import` is tested on. None is a dependency of this project. */
export const PEER_PACKAGES = {
  ...ORM_PACKAGES,
  "@auth/core": "0.41.3",
  "@auth/drizzle-adapter": "1.11.3",
  "@auth/pg-adapter": "1.11.3",
  "@auth/prisma-adapter": "2.11.3",
  "better-auth": "1.7.30",
};
