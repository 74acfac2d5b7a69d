// Pages from before connected apps import it by this name.
export { GrantRow as TokenRow } from "./grant-row";
