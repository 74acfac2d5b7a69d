// The plain names of the columns that keep an account shut. A table and its export as CSV must read alike.

export const PROTECTIVE_COLUMNS = {
  banned: "banned isbanned disabled isdisabled blocked suspended",
  active: "active isactive enabled",
  hasSecondFactor: "twofactorenabled istwofactorenabled mfaenabled totpenabled",
  totp: "totpsecret twofactorsecret",
};
