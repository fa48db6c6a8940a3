/**
 * An SQL expression on `readers`: where a reader's mail goes. An account's address is looked up and
 * never copied, so that it follows the account, and leaves with it.
 */
export const READER_EMAIL = `coalesce(readers.email,
  (SELECT users.email FROM users WHERE users.id = readers.user_id AND readers.uses_account_email))`;
