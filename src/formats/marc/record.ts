import { msg, type Phrase } from '../../core/languages/phrase.js';

export type Subfield = [code: string, text: string];

export interface DataField {
  tag: string;
  indicators: string;
  subfields: Subfield[];
}

export interface MarcRecord {
  leader: string;
  /** The fields 001 to 009, by tag. */
  controls: Map<string, string>;
  fields: DataField[];
}

/** One record of a file, or why it could not be read. */
export type Reading = { record: MarcRecord } | { fault: Phrase };

export const RECORD_END = '\x1d';
export const FIELD_END = '\x1e';
export const SUBFIELD_START = '\x1f';
export const LEADER_LENGTH = 24;
export const DIRECTORY_ENTRY_LENGTH = 12;

/** More than ISO 2709 allows, as MARCXML is wordier and some systems ignore the limit. */
export const MAX_RECORD_SIZE = 1_000_000;
export const TOO_LONG = { fault: msg`The record is over 1 MB` };
