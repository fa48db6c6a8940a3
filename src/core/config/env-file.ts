import { isUtf8 } from 'node:buffer';
import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'dotenv';
import { codeOf, OperatorError, reasonOf } from '../errors/operator-error.js';
import { decodeText, isInOtherCodePage, wideEncoding } from '../text/decode.js';
import type { Environment } from './setting-reader.js';

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:\s)\s*(.*)$/;
// What editors and file managers make of the name .env.
const MISNAMED = /^(?:[._]?env\.(?:txt|text|rtf|docx?|env)|_?env|\.env[\s.]+|\s+\.env)$/i;
const QUOTED_VALUE = /^(\s*(?:export\s+)?[\w.-]+\s*=[ \t]*)(["'`])(?:\\\2|(?!\2)[^])*\2/gm;

/** dotenv skips or shortens what it cannot read, which would start the service half configured. */
function refuseUnclearLines(text: string): void {
  const unquoted = text.replace(
    QUOTED_VALUE,
    (whole, start: string) => `${start}quoted${whole.slice(start.length).replace(/[^\n]/g, '')}`,
  );
  unquoted.split('\n').forEach((line, index) => {
    if (/^\s*(#|$)/.test(line)) return;
    const [, name, value = ''] = ASSIGNMENT.exec(line) ?? [];
    const refuse = (why: string): never => {
      throw new OperatorError(`.env line ${index + 1}: ${why}`);
    };
    if (!name) return refuse('expected NAME=value, or a comment that starts with #');
    if (/^[^#]*[^\s#]#|^#\S/.test(value)) refuse(`${name} holds a #, so put its value in quotes`);
    if (/^["'“”‘’„]/.test(value)) refuse(`${name} has an unclosed or curly quote`);
  });
}

/** A few letters are too little to tell one code page from another. */
function warnOfGuessedValues(settings: Record<string, string>): void {
  const names = Object.keys(settings).filter((name) => /\P{ASCII}/u.test(settings[name] ?? ''));
  if (names.length > 0)
    console.error(
      `Warning: .env is not in UTF-8, so ${names.join(', ')} may be misread, as Windows-1252; save it as UTF-8`,
    );
}

export function parseEnvFile(bytes: Buffer): Environment {
  if (isInOtherCodePage(bytes))
    throw new OperatorError('.env is in an unknown encoding; save it as UTF-8');
  const text = decodeText(bytes).replace(/\r+\n?/g, '\n');
  refuseUnclearLines(text);
  const settings = parse(text);
  if (!isUtf8(bytes) && !wideEncoding(bytes)) warnOfGuessedValues(settings);
  return settings;
}

function readEnvFile(): Buffer {
  try {
    return readFileSync('.env');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return Buffer.alloc(0);
    throw new OperatorError(`.env cannot be read: ${reasonOf(error)}`);
  }
}

function misnamedEnvFiles(): string[] {
  try {
    return readdirSync('.', { withFileTypes: true })
      .filter((entry) => entry.isFile() && MISNAMED.test(entry.name))
      .map(({ name }) => name);
  } catch {
    // A folder may be closed to listing.
    return [];
  }
}

/** The process environment, over the .env file of the working directory. */
export function loadEnvironment(): Environment {
  for (const name of misnamedEnvFiles())
    console.error(
      `Warning: "${name}" is not read; settings belong in a plain text file named .env`,
    );
  const set = Object.entries(process.env).filter(([, value]) => value);
  return { ...parseEnvFile(readEnvFile()), ...Object.fromEntries(set) };
}
