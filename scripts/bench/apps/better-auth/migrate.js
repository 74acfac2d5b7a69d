import { getMigrations } from "better-auth/db/migration";
import { auth } from "./auth.js";

await (await getMigrations(auth.options)).runMigrations();
