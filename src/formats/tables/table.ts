import type { Phrase } from '../../core/languages/phrase.js';

export interface Row<Text = Phrase> {
  line: number;
  cells: string[];
  /** A warning about how the row was read. */
  doubt?: Text;
  /** Why the row could not be read, which rejects it. */
  fault?: Text;
}

/** What the caller says of a file that cannot say it itself. */
export interface ReadOptions {
  encoding?: string | null;
  /** A workbook's sheet, by its name or its number. */
  sheet?: string | null;
}

/** A file of either kind, once its header is found. */
export interface Table<H, Text = Phrase> {
  header: H;
  rows(progress: Progress): AsyncIterable<Row<Text>>;
  /** A warning about the file as a whole. */
  remark?: Text;
  /** Of a text file. */
  encoding?: string;
  /** Of a workbook: the sheet that is read, and all that have rows. */
  sheets?: { read: string; all: string[]; areOthersLists: boolean };
  /** Of a workbook that counts its days from 1904, and not from 1900. */
  isFrom1904?: boolean;
  /** Of a file in which one line or record may give several rows: the number of the one that gave a row. */
  recordOf?: (line: number) => number;
  /** Of MARC: the first values of each subfield that is not read, by names such as 949$i. */
  subfields?: Map<string, string[]>;
}

/** What the reader of one format gives: every row under the header, even those that hold no data. */
export interface RawTable<H> extends Table<H> {
  /** None, if the table has no header row. */
  headings: string[];
  /** Quick to find, and never too low. */
  mostRows(): Promise<number>;
}

/** Told how much of the file has been read, from 0 to 1. */
export type Progress = (fraction: number) => void;
