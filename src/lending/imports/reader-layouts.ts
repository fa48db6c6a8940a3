// Lists of readers and of loans as other systems write them, after those systems' source and manuals.
import type { Layout, Rewrite } from '../../formats/tables/layout.js';
import type { IMPORTED_LOAN_FIELDS } from '../records/loan-fields.js';
import type { IMPORTED_READER_FIELDS } from '../records/reader-fields.js';

const FOLLETT_STATUS: Rewrite[] = [
  [/^A$/i, ''],
  [/^I$/i, 'Inactive'],
  [/^R$/i, 'Restricted'],
];
const follettAddress = (name: string): string =>
  ['Line1', 'Line2', 'City', 'State', 'ZipCode'].map((part) => `Address${name}${part}, `).join('') +
  `Email${name}, Phone${name}1, Phone${name}2`;

/** The first that fits is taken. */
export const READER_LAYOUTS: Layout<keyof typeof IMPORTED_READER_FIELDS>[] = [
  {
    name: 'SLiMS members',
    marks: 'member_id, member_name, member_type_name',
    columns: {
      card: 'member_id',
      name: 'member_name',
      group: 'inst_name',
      category: 'member_type_name',
      email: 'member_email',
      expiresOn: 'expire_date',
      note: 'member_notes',
    },
    unheaded: {
      headings: `member_id, member_name, gender, member_type_name, member_email, member_address, postal_code, inst_name, is_new,
        member_image, pin, member_phone, member_fax, member_since_date, register_date, expire_date, birth_date, member_notes`,
      firstRow: /^[^\t]+\t[^\t]+\t[01](\t[^\t]*){12}\t\d{4}-\d\d-\d\d(\t|$)/,
    },
  },
  {
    name: 'Koha patrons',
    marks: 'cardnumber, surname, categorycode',
    columns: {
      card: 'cardnumber',
      category: 'categorycode',
      email: 'email, emailpro',
      expiresOn: 'dateexpiry',
      blocked: 'debarred',
      note: 'borrowernotes',
    },
    values: {
      debarred: [
        [/^.*9999.*/, 'Barred'],
        [/^[1-9].{7,}/, 'Barred until $&'],
      ],
    },
    lastDays: 'debarred',
  },
  {
    name: 'Evergreen users',
    marks: 'usrname, first_given_name, family_name',
    // Its "card" is the id of a row in another table.
    columns: { card: 'barcode', blocked: 'barred, deleted, active', ignore: 'card' },
  },
  {
    name: 'Evergreen patron search',
    marks: 'Card, Profile, Last Name, Home Library',
    columns: { card: 'Card', category: 'Profile' },
  },
  {
    name: 'FOLIO users',
    marks: 'User name, User id, Barcode, Patron group',
    columns: { card: 'Barcode', category: 'Patron group', group: 'Departments', blocked: 'Active' },
  },
  {
    name: 'Enju users',
    marks: 'user_number, user_group',
    columns: {
      card: 'user_number',
      category: 'user_group',
      expiresOn: 'expired_at',
      blocked: 'locked',
    },
  },
  {
    name: 'Follett Destiny patrons',
    marks: 'Barcode, DistrictID, LastName, PatronType',
    columns: {
      card: 'Barcode',
      group: 'Homeroom, GradeLevel',
      category: 'PatronType',
      email: 'EmailPrimary',
      expiresOn: 'CardExpires',
      blocked: 'Status',
    },
    values: { Status: FOLLETT_STATUS, Barcode: [[/^autoassign$/i, '']] },
    unheaded: {
      headings: `Barcode, DistrictID, LastName, FirstName, MiddleName, CardExpires, GraduationYear, BirthDate, Gender, PatronType, Status,
        Homeroom, Location2, UserField1, UserField2, ${follettAddress('Primary')}, ${follettAddress('Secondary')}`,
      firstRow: /^[^\t]*\t[^\t]*\t4\.00\t\d{8}\t\d+\t\d+\t[YN]/,
      isPreamble: true,
    },
  },
  {
    name: 'OneRoster users',
    marks: 'sourcedId, givenName, familyName, identifier',
    columns: {
      card: 'identifier',
      group: 'metadata.jp.homeClass, grades',
      category: 'role',
      blocked: 'enabledUser, status',
    },
  },
  {
    name: 'Microsoft School Data Sync users',
    marks: 'sourcedId, givenName, familyName, username',
    columns: { card: 'userNumber, sourcedId', group: 'grade', category: 'role' },
  },
  {
    name: 'Microsoft School Data Sync students or teachers',
    marks: 'SIS ID, School SIS ID, Username',
    columns: {
      card: 'Student Number, Teacher Number, SIS ID',
      email: 'Secondary Email',
      blocked: 'Status',
    },
  },
  {
    name: 'Microsoft 365 users',
    marks: 'Display name, User principal name',
    columns: { name: 'Display name', email: 'User principal name', blocked: 'Block credential' },
  },
  {
    name: 'Microsoft 365 new users',
    marks: 'User Name, Display Name, Job Title, Office Number',
    columns: { name: 'Display Name', email: 'User Name' },
  },
  {
    name: 'Apple School Manager people',
    marks: 'person_id, person_number, last_name',
    columns: { card: 'person_number', group: 'grade_level' },
  },
  {
    name: 'Google Workspace users',
    marks: 'First Name [Required], Last Name [Required], Email Address [Required]',
    columns: {
      card: 'Employee ID',
      group: 'Department, Org Unit Path [Required]',
      category: 'Employee Type',
      blocked: 'Status [READ ONLY]',
      email: 'Email Address [Required]',
    },
    values: { 'Org Unit Path [Required]': [[/^.*\//, '']] },
  },
];

export const LOAN_LAYOUTS: Layout<keyof typeof IMPORTED_LOAN_FIELDS>[] = [
  {
    name: 'FOLIO loans',
    marks: 'Borrower barcode, Loan policy, Barcode',
    columns: { barcode: 'Barcode', card: 'Borrower barcode', state: 'Item status' },
  },
  {
    name: 'Enju checkouts',
    marks: 'user_number, item_identifier, checked_out_at',
    columns: {
      barcode: 'item_identifier',
      card: 'user_number',
      loanedOn: 'checked_out_at',
      returnedOn: 'checked_in_at',
    },
  },
];
