import { resolve } from "node:path";

// Turbopack finds a plugin only by its package's name or its full path.
const darkMode = resolve("lib/config/postcss-dark-mode.cjs");

export default { plugins: { [darkMode]: {}, "@tailwindcss/postcss": {} } };
