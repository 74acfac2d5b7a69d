// For your own messages. Unlike lib/auth, auth.config.ts may import it.
export { defineMessages, type MessageKey, type Messages } from "./types";
