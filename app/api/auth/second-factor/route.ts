export { secondFactor as POST } from "@/lib/auth/handlers";
