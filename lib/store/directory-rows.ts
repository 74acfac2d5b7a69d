// The rows of the directories that organizations fill over SCIM.

export interface DirectoryRow {
  organization_id: string;
  /** Kept here, or each new person would have all the others counted. */
  people: number;
  last_sync_at: number | null;
  /** Set from when its organization is deleted until its own rows have gone. */
  ended_at: number | null;
}

export interface DirectoryTokenRow {
  id: string;
  organization_id: string;
  hash: string;
  created_at: number;
  /** Set once a newer token has replaced it. */
  expires_at: number | null;
  last_used_at: number | null;
}

export interface DirectoryPersonRow {
  id: string;
  organization_id: string;
  /** Null while they have no account, or once they have deleted it. */
  user_id: string | null;
  is_active: 0 | 1;
  /** As they were sent. The next three columns repeat some of them, for filters. */
  attributes: string;
  name_key: string;
  email_key: string;
  external_id: string | null;
  /** It was at one of the organization's domains when it was written. */
  address: string;
  /** Their userName, if that is another such address. */
  second_address: string | null;
  /** Set from when their groups or the mapping change until their roles have followed. */
  roles_due: 0 | 1;
  created_at: number;
  updated_at: number;
}

export interface DirectoryGroupRow {
  id: string;
  organization_id: string;
  name: string;
  name_key: string;
  external_id: string | null;
  created_at: number;
  updated_at: number;
}

export interface DirectoryErrorRow {
  organization_id: string;
  /** Counts up within its organization. */
  number: number;
  method: string;
  path: string;
  status: number;
  detail: string;
  created_at: number;
}
