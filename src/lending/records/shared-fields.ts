// What the declarations of lending's fields share. The translations of headings are model-made.

export const BARCODE_HEADINGS = `barcode, barcodes, barcode number, barcode no, copy barcode, strichcode, mediennummer, exemplarnummer, code-barres, code-barre, numéro d'exemplaire, código de barras, codice a barre, streepjescode, streckkod, kod kreskowy, čárový kód, barkod, штрихкод, 条码, 条码号, 条形码, 條碼, 條碼號, バーコード, 資料番号, 바코드, 冊條碼, item code, item identifier,
  accession number, accession no, acc no, stock number, stock no, copy id, item id, item number, inventory number, inventarnummer, zugangsnummer, numéro d'inventaire, número de registro, tombo, inventario, numer inwentarzowy, инвентарный номер, инв номер, 登录号, 登錄號, 登録番号, 등록번호`;
export const CARD_HEADINGS = `card, card number, card no, library card, library card number, reader card, patron barcode, borrower barcode, reader barcode, student barcode, ausweis, ausweisnummer, leserausweis, lesernummer, benutzernummer, carte, numéro de carte, no carte, numéro de lecteur, carné, carnet, número de carné, tarjeta, cartão, número do cartão, tessera, numero tessera, pasnummer, kortnummer, numer karty, читательский билет, номер билета, 借书证号, 借書證號, 读者证号, 证号, 卡号, 卡號, 利用者番号, カード番号, 회원번호`;
export const READER_ID_HEADINGS = `reader id, patron id, borrower id, borrower number, member id, member number, student id, student number, pupil id, admission number, admission no, adno, user number, person number, schülernummer, matricule, matrícula, matricola, leerlingnummer, 学号, 學號, 学籍番号, 학번`;
export const NOTE_HEADINGS = `note, notes, comment, comments, remark, remarks, notiz, bemerkung, bemerkungen, anmerkung, remarque, remarques, commentaire, nota, notas, observaciones, observações, opmerking, uwagi, примечание, 备注, 備註, 備考, 비고`;

export type CellKind =
  'label' | 'note' | 'price' | 'state' | 'email' | 'language' | 'flag' | 'reason';

/** Its column and how its cell is read, or `byHand` if the importer has code of its own for it, as for a part of a field. */
export type StoredField =
  { stored: [column: string, kind: CellKind] | 'byHand' } | { stored?: never; partOf: string };
