import { fragment, type Fragment } from '../../core/database/sql.js';
import { msg } from '../../core/languages/phrase.js';
import { type FileFields, importedOf } from '../../imports/file-fields.js';
import type { CreateReader, Reader } from './readers.dto.js';
import {
  CARD_HEADINGS,
  NOTE_HEADINGS,
  READER_ID_HEADINGS,
  type StoredField,
} from './shared-fields.js';

export const READER_FIELDS = {
  card: { label: msg`Card`, exportAt: 1, single: true, stored: 'byHand' },
  name: { label: msg`Name`, exportAt: 2, single: true, stored: 'byHand' },
  firstName: { label: msg`First name`, exportAt: null, single: true, partOf: 'name' },
  lastName: { label: msg`Last name`, exportAt: null, single: true, partOf: 'name' },
  secondLastName: { label: msg`Second last name`, exportAt: null, single: true, partOf: 'name' },
  group: { label: msg`Class`, exportAt: 3, single: true, stored: ['group_name', 'label'] },
  category: { label: msg`Category`, exportAt: 4, single: true, stored: ['category', 'label'] },
  email: { label: msg`E-mail address`, exportAt: 5, stored: ['email', 'email'] },
  expiresOn: { label: msg`Card's last day`, exportAt: 6, single: true, stored: 'byHand' },
  blocked: { label: msg`Blocked because`, exportAt: 7, stored: ['blocked', 'reason'] },
  keepHistory: { label: msg`Keeps history`, exportAt: 8, stored: ['keep_history', 'flag'] },
  note: { label: msg`Note`, exportAt: 9, stored: ['note', 'note'] },
  language: { label: msg`Language of mails`, exportAt: 10, stored: ['language', 'language'] },
  id: null,
  userId: null,
  username: null,
  leftAt: null,
  formerGroup: null,
  openLoans: null,
  balance: null,
  warnings: null,
} as const satisfies FileFields<Reader & CreateReader, StoredField>;

export const IMPORTED_READER_FIELDS = importedOf(READER_FIELDS, {
  card: `${CARD_HEADINGS}, barcode, ${READER_ID_HEADINGS}`,
  name: `name, full name, reader, reader name, pupil, student, patron, borrower, member, schüler, leser, nom, nom complet, nom et prénom, nom prénom, élève, lecteur, nombre, nombre completo, nombre y apellidos, apellidos y nombre, alumno, nome, nome completo, cognome e nome, aluno, alunno, naam, leerling, namn, navn, imię i nazwisko, adı soyadı, фио, читатель, ученик, 姓名, 氏名, 名前, 이름, 성명`,
  firstName: `first name, given name, first given name, forename, first, vorname, prénom, primeiro nome, voornaam, förnamn, fornavn, imię, jméno, имя, 名`,
  lastName: `last name, surname, family name, last, nachname, familienname, nom de famille, apellidos, apellido, apellido paterno, primer apellido, sobrenome, apelido, cognome, achternaam, efternamn, etternavn, nazwisko, příjmení, soyadı, фамилия, 姓, 성`,
  secondLastName: 'second last name, apellido materno, segundo apellido',
  group: `group, class, form, homeroom, tutor group, reg group, reg, registration group, department, klasse, gruppe, classe, groupe, division, clase, grupo, curso, turma, klas, groep, klass, klasa, třída, sınıf, класс, группа, 班级, 班級, クラス, 組, 학급, 반, grade, grades, grade level, year group`,
  category: `category, category code, reader type, patron type, borrower type, patron category, type, role, kategorie, lesergruppe, catégorie, categoría, tipo, kategoria, категория, 类别, 類別, 读者类型, 身分, 区分, 구분`,
  email: `email, email address, mail, e-mail-adresse, courriel, adresse e-mail, correo, correo electrónico, e-post, почта, электронная почта, 邮箱, 电子邮件, 電子郵件, メール, メールアドレス, 이메일`,
  expiresOn: `expires on, expires, expiry, expiry date, expiration, expiration date, expire date, expired at, expires at, date expiry, card expires, valid until, gültig bis, ablaufdatum, date d'expiration, fin d'abonnement, caducidad, fecha de caducidad, validade, scadenza, geldig tot, ważna do, действителен до, срок действия, 有效期, 有效期至, 有効期限, 만료일`,
  blocked:
    'blocked, barred, debarred, locked, suspended, disabled, gesperrt, bloqué, bloqueado, active, enabled',
  keepHistory: 'keep history',
  note: NOTE_HEADINGS,
  language: 'language, language of mails, sprache, langue, idioma, 語言',
});

/** Where a reader's mail goes. An account's address is looked up and never copied, so that it follows the account, and leaves with it. */
export const READER_EMAIL = fragment`coalesce(readers.email,
  (SELECT users.email FROM users WHERE users.id = readers.user_id AND readers.uses_account_email))`;

export const BALANCE = fragment`(SELECT coalesce(sum(amount), 0)::bigint FROM fees WHERE reader_id = readers.id)`;

export const IS_OUTSTANDING = fragment`(EXISTS (SELECT FROM loans WHERE reader_id = readers.id AND state = 'open') OR ${BALANCE} <> 0)`;

type OptionalField = 'username' | 'leftAt' | 'formerGroup';
export type ReaderRow = Omit<Reader, OptionalField> & {
  [Name in OptionalField]-?: NonNullable<Reader[Name]> | null;
};

/** Selects a `ReaderRow` from `readers`. What is for the desk is not even read for others. */
export const readerColumns = (isForDesk: boolean): Fragment => fragment`
  id, card, name, group_name AS group, category, ${READER_EMAIL} AS email, language,
  user_id AS "userId", (SELECT username FROM users WHERE users.id = user_id),
  left_at AS "leftAt", former_group AS "formerGroup",
  expires_on AS "expiresOn", blocked, keep_history AS "keepHistory", ${isForDesk ? fragment`note` : fragment`NULL AS note`},
  (SELECT count(*) FROM loans WHERE reader_id = readers.id AND state = 'open') AS "openLoans", ${BALANCE} AS balance
  /* not null: openLoans, balance */`;
