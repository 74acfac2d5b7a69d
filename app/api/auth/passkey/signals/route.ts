export { passkeySignals as POST } from "@/lib/auth/handlers";
