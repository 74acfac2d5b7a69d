import { PROTECTIVE_COLUMNS } from "../protective-columns";
import { plainName } from "../source";

/** Each field, with the headings that mean it. Case, spaces and punctuation do not count. */
const HEADINGS = {
  id: "id userid uid",
  email: "email emailaddress mail primaryemailaddress primaryemail useremail emailadresse",
  verified: "emailverified verified isverified emailverifiedat emailconfirmed emailconfirmedat",
  name: "name fullname displayname",
  firstName: "firstname givenname",
  lastName: "lastname familyname surname",
  username: "username",
  picture: "picture image imageurl avatar avatarurl",
  roles: "role roles",
  createdAt: "createdat created",
  passwordHash: "passworddigest passwordhash hashedpassword encryptedpassword password",
  hasher: "passwordhasher",
  verifiedEmails: "verifiedemailaddresses",
  ...PROTECTIVE_COLUMNS,
};

export type Field = keyof typeof HEADINGS;

/** A row that has lost one of these would open an account that should stay shut. */
export const PROTECTIVE: Field[] = ["banned", "active", "totp", "hasSecondFactor"];

const FIELDS = new Map(
  Object.entries(HEADINGS).flatMap(([field, names]) =>
    names.split(" ").map((name) => [name, field as Field] as const),
  ),
);

export function fieldOf(heading: string): Field | undefined {
  return heading.includes("@") ? undefined : FIELDS.get(plainName(heading));
}
