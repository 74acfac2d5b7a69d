export { testConnection as POST } from "@/lib/auth/handlers";
