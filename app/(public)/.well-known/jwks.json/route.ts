export { keySet as GET, keySet as OPTIONS } from "@/lib/auth/handlers";
