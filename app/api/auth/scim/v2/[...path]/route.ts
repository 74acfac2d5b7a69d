export {
  scim as GET,
  scim as POST,
  scim as PUT,
  scim as PATCH,
  scim as DELETE,
} from "@/lib/auth/handlers";
