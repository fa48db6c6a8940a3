// Best first. The translations are model-made. docs/importing.md repeats these lists.
import { BOOK_VOCABULARY } from '../../books/import/headings.js';
import { msg } from '../../core/languages/phrase.js';
import type { Columns, Vocabulary } from '../../formats/tables/vocabulary.js';

const BARCODE = `barcode, barcodes, barcode number, barcode no, copy barcode, strichcode, mediennummer, exemplarnummer, code-barres, code-barre, numéro d'exemplaire, código de barras, codice a barre, streepjescode, streckkod, kod kreskowy, čárový kód, barkod, штрихкод, 条码, 条码号, 条形码, 條碼, 條碼號, バーコード, 資料番号, 바코드,
  accession number, accession no, acc no, copy id, item id, item number, inventory number, inventarnummer, zugangsnummer, numéro d'inventaire, número de registro, tombo, inventario, numer inwentarzowy, инвентарный номер, инв номер, 登录号, 登錄號, 登録番号, 등록번호`;
const CARD = `card, card number, card no, library card, library card number, reader card, patron barcode, borrower barcode, reader barcode, student barcode, ausweis, ausweisnummer, leserausweis, lesernummer, benutzernummer, carte, numéro de carte, no carte, numéro de lecteur, carné, carnet, número de carné, tarjeta, cartão, número do cartão, tessera, numero tessera, pasnummer, kortnummer, numer karty, читательский билет, номер билета, 借书证号, 借書證號, 读者证号, 证号, 卡号, 卡號, 利用者番号, カード番号, 회원번호,
  reader id, patron id, borrower id, borrower number, member id, member number, student id, student number, pupil id, admission number, admission no, schülernummer, matricule, matrícula, matricola, leerlingnummer, 学号, 學號, 学籍番号, 학번`;
const NOTE = `note, notes, comment, comments, remark, remarks, notiz, bemerkung, bemerkungen, anmerkung, remarque, remarques, commentaire, nota, notas, observaciones, observações, opmerking, uwagi, примечание, 备注, 備註, 備考, 비고`;

const COPY_HEADINGS = {
  barcode: BARCODE,
  callNumber: `call number, call no, shelfmark, classmark, class number, class no, dewey, dewey number, dewey decimal, ddc, classification, signatur, systematik, cote, signatura, signatura topográfica, cota, número de chamada, collocazione, segnatura, signatuur, plaatskenmerk, hyllsignum, sygnatura, yer numarası, шифр, полочный индекс, ббк, 索书号, 索書號, 分类号, 分類號, 請求記号, 청구기호`,
  location: `location, shelving location, shelf location, shelf, room, branch, standort, regal, emplacement, localisation, rayon, ubicación, localización, estante, localização, ubicazione, scaffale, locatie, placering, lokalizacja, место хранения, полка, 馆藏地, 馆藏地点, 館藏地, 位置, 配架場所, 所蔵場所, 소장위치`,
  type: `type, item type, copy type, material type, media type, loan type, medienart, medientyp, typ, type de document, support, tipo, tipo de material, soort, materiaalsoort, тип, вид издания, 类型, 類型, 資料種別, 자료유형`,
  price: `replacement price, replacement cost, price, cost, purchase price, unit price, preis, prix, precio, preço, prezzo, prijs, pris, cena, fiyat, цена, стоимость, 价格, 價格, 定价, 定價, 单价, 価格, 定価, 가격, 정가`,
  quantity: `quantity, qty, copies, number of copies, no of copies, copy count, anzahl, exemplare, anzahl exemplare, menge, stück, quantité, exemplaires, nombre d'exemplaires, nb exemplaires, cantidad, ejemplares, número de ejemplares, quantidade, exemplares, quantità, copie, aantal, antal, ilość, liczba egzemplarzy, adet, количество, кол-во, количество экземпляров, экз, 数量, 數量, 册数, 冊數, 复本数, 冊数, 수량, 권수`,
  state: 'state, status, copy status',
  note: NOTE,
};

const READER_HEADINGS = {
  card: `${CARD}, barcode`,
  name: `name, full name, reader, reader name, pupil, student, patron, borrower, member, schüler, leser, nom, nom complet, nom et prénom, nom prénom, élève, lecteur, nombre, nombre completo, nombre y apellidos, apellidos y nombre, alumno, nome, nome completo, cognome e nome, aluno, alunno, naam, leerling, namn, navn, imię i nazwisko, adı soyadı, фио, читатель, ученик, 姓名, 氏名, 名前, 이름, 성명`,
  firstName: `first name, given name, forename, first, vorname, prénom, primeiro nome, voornaam, förnamn, fornavn, imię, jméno, имя, 名`,
  lastName: `last name, surname, family name, last, nachname, familienname, nom de famille, apellidos, apellido, sobrenome, apelido, cognome, achternaam, efternamn, etternavn, nazwisko, příjmení, soyadı, фамилия, 姓, 성`,
  group: `group, class, form, homeroom, tutor group, reg group, department, klasse, gruppe, classe, groupe, division, clase, grupo, curso, turma, klas, groep, klass, klasa, třída, sınıf, класс, группа, 班级, 班級, クラス, 組, 학급, 반, grade, year group`,
  category: `category, category code, reader type, patron type, borrower type, patron category, type, role, kategorie, lesergruppe, catégorie, categoría, tipo, kategoria, категория, 类别, 類別, 读者类型, 区分, 구분`,
  email: `email, email address, mail, e-mail-adresse, courriel, adresse e-mail, correo, correo electrónico, e-post, почта, электронная почта, 邮箱, 电子邮件, 電子郵件, メール, メールアドレス, 이메일`,
  expiresOn: `expires on, expires, expiry, expiry date, expiration, expiration date, valid until, gültig bis, ablaufdatum, date d'expiration, fin d'abonnement, caducidad, fecha de caducidad, validade, scadenza, geldig tot, ważna do, действителен до, срок действия, 有效期, 有效期至, 有効期限, 만료일`,
  blocked: 'blocked, gesperrt, bloqué, bloqueado',
  keepHistory: 'keep history',
  note: NOTE,
};

const LOAN_HEADINGS = {
  barcode: `${BARCODE}, item barcode, book barcode, copy`,
  card: CARD,
  dueDate: `due date, due, due on, due back, return by, fällig, fällig am, fälligkeit, rückgabe bis, leihfrist, échéance, date d'échéance, retour prévu, date de retour prévue, à rendre le, vencimiento, fecha de vencimiento, vencimento, devolução prevista, scadenza, data di scadenza, inleverdatum, förfallodatum, termin zwrotu, срок возврата, вернуть до, 应还日期, 應還日期, 到期日, 返却期限, 返却予定日, 반납예정일`,
  loanedOn: `loaned on, loaned at, loan date, issue date, issued, checkout date, checked out, borrowed, date borrowed, date out, ausleihdatum, ausgeliehen am, date de prêt, date d'emprunt, fecha de préstamo, data de empréstimo, data prestito, uitleendatum, data wypożyczenia, дата выдачи, 借出日期, 借阅日期, 借閱日期, 貸出日, 대출일`,
  returnedOn: `returned on, returned at, returned, date returned, checkin date, zurückgegeben, zurückgegeben am, rendu, rendu le, devuelto, devolvido, restituito, возвращено, 归还日期, 歸還日期`,
  state: 'state, status',
};

export type CopyField = keyof typeof COPY_HEADINGS | keyof typeof BOOK_VOCABULARY.headings;
export type ReaderField = keyof typeof READER_HEADINGS;
export type LoanField = keyof typeof LOAN_HEADINGS;

export const COPY_VOCABULARY: Vocabulary<CopyField> = {
  ...BOOK_VOCABULARY,
  headings: { ...BOOK_VOCABULARY.headings, ...COPY_HEADINGS },
  example: 'barcode:A,title:B',
  single: [...BOOK_VOCABULARY.single, 'barcode', 'quantity', 'state'],
};

export const READER_VOCABULARY: Vocabulary<ReaderField> = {
  headings: READER_HEADINGS,
  // A card with anything else is enough to update a known reader.
  isEnough: (columns: Columns<ReaderField>) =>
    Boolean(columns.name ?? columns.firstName ?? columns.lastName) ||
    (Boolean(columns.card) && Object.keys(columns).length > 1),
  needs: msg`name column: one heading must be "Name", or two "First name" and "Last name"`,
  example: 'name:A,group:B',
  single: ['card', 'name', 'firstName', 'lastName', 'group', 'category', 'expiresOn'],
  partOf: { firstName: 'name', lastName: 'name' },
};

export const LOAN_VOCABULARY: Vocabulary<LoanField> = {
  headings: LOAN_HEADINGS,
  isEnough: ({ barcode, card, dueDate }) => Boolean(barcode && card && dueDate),
  needs: msg`header with the three headings "Barcode", "Card" and "Due date"`,
  example: 'barcode:A,card:B,dueDate:C',
  single: ['barcode', 'card', 'dueDate', 'loanedOn'],
};
