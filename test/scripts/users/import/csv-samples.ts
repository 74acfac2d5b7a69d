import { hashSync } from "bcryptjs";
import { PASSWORD } from "../../../support/credentials";
import { fileWith, importInto } from "../../../support/users-command";

export const HASH = hashSync(PASSWORD, 4);
export const KEY = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP";
export const CLERK = `id,first_name,last_name,username,primary_email_address,primary_phone_number,verified_email_addresses,unverified_email_addresses,verified_phone_numbers,unverified_phone_numbers,totp_secret,password_digest,password_hasher
user_ada,Ada,Example,,ada@example.com,,ada@example.com|ada@work.example,,,,,${HASH},bcrypt
user_ben,Ben,,,ben@example.com,,,ben@example.com,,,,${HASH},bcrypt
user_cam,,,cam,cam@example.com,,cam@example.com,,,,${KEY},${HASH},bcrypt
user_dee,Dee,,,dee@example.com,,dee@example.com,,,,,"$argon2id$v=19$m=64,t=1,p=1$c2FsdA$aGFzaA",argon2id
user_eve,Eve,,,,+15555550100,,,+15555550100,,,,
`;

export const idOf = async (browser) => (await browser.me())?.user.id;
export const csv = (site, text, options?) => importInto(site, fileWith(text), options);
