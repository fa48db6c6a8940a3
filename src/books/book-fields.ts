// The translations of headings are model-made.
import { msg, Phrase } from '../core/languages/phrase.js';
import { type FileFields, importedOf } from '../imports/file-fields.js';
import type { BookDetails } from './book-details.js';
import type { Book } from './books.dto.js';

/** Those that are exported are also columns of `books`, under the same names. */
export const OWN_FIELDS = {
  id: { exportAt: 1 },
  // "Name" beside "Title" may be the borrower's. A row with no title is rejected, not given another.
  title: { label: msg`Title`, exportAt: 2, single: true },
  subtitle: { label: msg`Subtitle`, exportAt: 3 },
  author: { label: msg`Author`, exportAt: 4 },
  firstName: { label: msg`Author's first name`, exportAt: null, partOf: 'author' },
  lastName: { label: msg`Author's last name`, exportAt: null, partOf: 'author' },
  gender: { label: msg`Genre`, exportAt: 5 },
  publisher: { label: msg`Publisher`, exportAt: 6 },
  year: { label: msg`Year`, exportAt: 7 },
  pages: { label: msg`Pages`, exportAt: 8 },
  isbn: { label: new Phrase('ISBN'), exportAt: 9 },
  image: { label: msg`Cover`, exportAt: 10 },
} as const satisfies FileFields<Omit<Book, 'details'>>;

export const BOOK_FIELDS = {
  ...OWN_FIELDS,
  description: { label: msg`Description`, exportAt: 11 },
  subjects: { label: msg`Subjects`, exportAt: 12 },
  series: { label: msg`Series`, exportAt: 13 },
  volume: { label: msg`Volume`, exportAt: 14 },
  edition: { label: msg`Edition`, exportAt: 15 },
  language: { label: msg`Language`, exportAt: 16 },
  scriptTitle: { label: msg`Title in its own script`, exportAt: 17 },
  scriptAuthor: { label: msg`Author in their own script`, exportAt: 18 },
} as const satisfies FileFields<BookDetails>;

export const IMPORTED_BOOK_FIELDS = importedOf(BOOK_FIELDS, {
  title: `title, book title, titles, title of book, title of the book, main title, title proper, titel, buchtitel, haupttitel, hauptsachtitel, titre, título, titolo, títol, tytuł, název, názov, naslov, cím, titlu, tittel, titill, nimeke, pealkiri, pavadinimas, nosaukums, başlık, kitap adı, eser adı, τίτλος,
    название, заглавие, назва, наслов, 书名, 書名, 题名, 題名, 正题名, 正題名, 图书名称, 圖書名稱, 书籍名称, 書籍名稱, 書籍名, タイトル, 서명, 도서명, 제목, 책 제목, 자료명, judul, tajuk, tên sách, nhan đề, ชื่อเรื่อง, ชื่อหนังสือ, शीर्षक, पुस्तक का नाम, عنوان, العنوان, عنوان الكتاب, כותר, שם הספר,
    book name, nom du livre, nombre del libro, nome do livro, original title, book, books, livre, libro, livro, buch, книга, наименование, 标题, 標題, 名称, name`,
  subtitle: `subtitle, book subtitle, untertitel, titelzusatz, sous-titre, complément du titre, subtítulo, sottotitolo, ondertitel, undertitel, podtytuł, podnázev, alcím, υπότιτλος, подзаголовок, 副标题, 副標題, 副题名, 副題名, 副書名, 副題, サブタイトル, 부제, 부제목`,
  author: `author, authors, book author, author name, author names, authors name, primary author, author first last, writer, writers, written by, creator, creators, by, autor, autoren, autorin, autor in, autor innen, verfasser, verfasserin, urheber, autores, autora, auteur, auteurs, autore, autori, autorzy, schrijver, författare, forfatter, höfundur, tekijä, kirjailija, autorius, autors, avtor, szerző, yazar, yazarı, συγγραφέας, συγγραφείς,
    автор, автора, авторы, автори, аутор, 作者, 著者, 责任者, 責任者, 编著者, 編著者, 著作者, 저자, 지은이, 작가, 저작자, pengarang, penulis, tác giả, ผู้แต่ง, ชื่อผู้แต่ง, लेखक, مؤلف, المؤلف, نویسنده, מחבר, author l-f, author last first, author sort, statement of responsibility`,
  firstName: `author first name, author first, author given name, author forename, prénom auteur, autor vorname, voornaam auteur, имя автора, first name, first, prénom`,
  lastName: `author last name, author last, author surname, author family name, nom auteur, autor nachname, achternaam auteur, apellido autor, apellidos autor, cognome autore, фамилия автора, last name, surname, last, nom`,
  gender: `genre, genres, gender, category, categories, género, genere, kategorie, catégorie, categoría, kategoria, kategori, gattung, gatunek, žánr, műfaj, tür, жанр, категория, категории, 类别, 類別, 分类, 分類, ジャンル, 장르, thể loại, subject`,
  publisher: `publisher, publishers, publisher name, book publisher, published by, publishing house, publishing company, verlag, éditeur, éditeurs, éditions, maison d'édition, editorial, editora, editore, casa editrice, editura, uitgever, uitgeverij, förlag, forlag, kustantaja, wydawca, wydawnictwo, nakladatel, nakladatelství, vydavatel, izdavač, kiadó, yayınevi, εκδότης,
    издательство, издатель, видавництво, 出版社, 出版者, 出版单位, 出版單位, 発行所, 출판사, 발행처, 발행자, penerbit, nhà xuất bản, สำนักพิมพ์, प्रकाशक, الناشر, ناشر, הוצאה, imprint, publication, publication details, 出版項, 出版项`,
  year: `year, year published, publication year, published year, publish year, publishing year, pub year, year of publication, year of pub, edition year, release year, published, publication date, published date, date published, publish date, date of publication, pub date, date issued, release date, jahr, erscheinungsjahr, erscheinungsdatum, veröffentlichungsjahr, publikationsjahr, publikationsdatum, année, année d'édition, année de publication, année de parution, date de publication, date de parution, date d'édition, parution,
    año, año de publicación, año de edición, fecha de publicación, ano de publicação, ano de edição, anno, anno di pubblicazione, anno di edizione, jaar, jaar van uitgave, år, utgivningsår, udgivelsesår, vuosi, julkaisuvuosi, rok, rok wydania, rok vydání, godina, év, kiadás éve, anul, yıl, yayın yılı, basım yılı, έτος, έτος έκδοσης,
    год, год издания, год публикации, дата публикации, дата издания, год выпуска, рік, рік видання, година, 出版年, 出版年份, 出版年度, 出版年月, 出版日期, 出版时间, 出版時間, 出版日, 発行年, 発行日, 刊行年, 年份, 출판년, 출판년도, 출판연도, 발행년, 발행년도, 발행연도, 출판일, 발행일, tahun, tahun terbit, năm xuất bản, ปีที่พิมพ์, प्रकाशन वर्ष, سنة النشر, שנה,
    original publication year, first published, first publish year, copyright year, copyright date, copyright, date`,
  pages: `number of pages, num pages, page count, pages, no of pages, no pages, total pages, of pages, pages no, page number, page no, page, pagination, seiten, seitenzahl, anzahl seiten, umfang, nombre de pages, nb pages, páginas, número de páginas, no páginas, pagine, numero di pagine, aantal pagina's, sidor, sider, sivumäärä, strony, liczba stron, počet stran, oldalszám, pagini, sayfa, sayfa sayısı, σελίδες,
    страниц, страницы, стр, количество страниц, кол-во страниц, кол-во стр, число страниц, сторінок, кількість сторінок, 页数, 頁數, 頁数, ページ数, 쪽수, 페이지, 페이지 수, halaman, jumlah halaman, số trang, จำนวนหน้า, पृष्ठ, عدد الصفحات, extent, length`,
  isbn: `isbn 13, isbn 13 number, isbn 13 no, isbn, isbn uid, isbn number, isbn no, isbn nr, isbn nummer, isbn code, book isbn, numéro isbn, código isbn, codice isbn, isbn 10 13, isbn issn, isbn ean, isbn号, isbn號, isbnコード, 书号, 書號, 国际标准书号, 國際標準書號, 국제표준도서번호, ean, ean 13, ean isbn 13, isbn 10, isbn 10 number, isbn 10 no, upc isbn 10, isbns, identifiers, identifier`,
  image: `image, image url, image url l, cover url, cover image, cover image url, cover, image link, cover link, thumbnail, thumbnail url, image url m, small image url, image urls, img, img url, bild, titelbild, couverture, portada, imagen, capa, imagem, copertina, immagine, okładka, обложка, 封面, 表紙, 書影, 표지`,
  description: `description, summary, synopsis, abstract, abstract note, blurb, annotation, beschreibung, zusammenfassung, klappentext, résumé, descripción, resumen, sinopsis, descrição, resumo, sinopse, descrizione, beschrijving, samenvatting, beskrivning, opis, описание, аннотация, краткое содержание, 简介, 簡介, 内容简介, 內容簡介, 摘要, 内容紹介, あらすじ, 책 소개`,
  subjects: `subjects, subject headings, topics, keywords, schlagwörter, schlagworte, schlagwort, sujets, sujet, mots-clés, materias, materia, temas, assuntos, assunto, soggetti, onderwerpen, trefwoorden, θέμα, ämnesord, ключевые слова, тематика, 主题, 主題, 主题词, 主題詞, 件名, 주제, 주제어`,
  series: `series, series title, reihe, reihentitel, série, titre de série, collana, colección, coleção, reeks, seria, sarja, sorozat, σειρά, серия, серія, 丛书, 叢書, 丛编, 系列, シリーズ, 총서, 시리즈`,
  volume: `volume, vol, volume number, volume no, vol no, band, bandnummer, bd, tome, numéro de tome, no tome, tomo, volumen, deel, tom, svazek, kötet, cilt, τόμος, том, 卷, 卷次, 卷册, 册次, 冊次, 巻, 巻次, 巻号, 권차, 권호, jilid, tập, series number`,
  edition: `edition, edition statement, edition number, auflage, ausgabe, edición, edição, edizione, editie, druk, upplaga, udgave, painos, wydanie, vydání, kiadás, baskı, έκδοση, издание, видання, 版次, 版本, 版, 판차, 판사항, edisi`,
  language: `language, languages, language code, lang, sprache, langue, idioma, lengua, lingua, taal, språk, sprog, kieli, język, jazyk, nyelv, limba, dil, γλώσσα, язык, мова, 语言, 語言, 语种, 語文, 言語, 언어, bahasa, ngôn ngữ, ภาษา, भाषा, اللغة`,
  scriptTitle: 'script title',
  scriptAuthor: 'script author',
});
