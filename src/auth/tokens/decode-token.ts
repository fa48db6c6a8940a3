import { type Claims, invalidToken } from '../../access/claim-rules.js';
import { msg, type Phrase } from '../../core/languages/phrase.js';
import { isJsonObject, type JsonObject, parseJson } from '../../core/text/json.js';

// Entra ID lists up to 200 groups, in some 12,500 characters. This leaves 2 KiB for the other headers.
const MAX_TOKEN_LENGTH = 14_336;
const COMPACT = /^([\w-]+)\.([\w-]+)\.[\w-]+$/;
// Keys come from our own store or a configured URL, never from the token. We know no extensions.
const REFUSED_HEADERS = ['jwk', 'jku', 'x5u', 'x5c', 'crit'];
const ACCESS_TOKEN_TYPE = /^(application\/)?(at\+)?jwt$/i;

const MISTAKES: [RegExp, Phrase][] = [
  [/^bearer\b/i, msg`it starts with a second Bearer; send that word once`],
  [/^["'`“‘]|["'`”’]$/, msg`it is in quotes; send it without them`],
  [/^<.*>$/, msg`it is in angle brackets; send the token alone`],
  [
    /^(undefined|null|\{\{.*\}\}|\$\{?\w+\}?)$/,
    msg`it is a variable that was not filled in; send the token that login returns`,
  ],
  [
    /^[\w-]{43}$/,
    msg`it looks like a refresh token; send the token that login returns, or trade this one for it at POST /api/v1/auth/refresh`,
  ],
  [/\s/, msg`it holds a space; send the token alone, in one piece`],
];

export interface DecodedToken {
  kid?: string;
  claims: Claims;
}

function decodePart(part = ''): JsonObject {
  const value = parseJson(Buffer.from(part, 'base64url').toString());
  if (!isJsonObject(value)) throw invalidToken(msg`it is not a signed JWT`);
  return value;
}

/** Nothing returned here is verified yet; it serves to choose the key. */
export function decodeToken(token: string): DecodedToken {
  if (token.length > MAX_TOKEN_LENGTH)
    throw invalidToken(msg`it is longer than ${MAX_TOKEN_LENGTH} characters`);
  const [, headerPart, claimsPart] = COMPACT.exec(token) ?? [];
  const mistake = headerPart ? undefined : MISTAKES.find(([pattern]) => pattern.test(token));
  if (mistake) throw invalidToken(mistake[1]);
  const header = decodePart(headerPart);
  const { kid, typ = 'JWT' } = header;
  const refused = REFUSED_HEADERS.find((name) => name in header);
  if (refused) throw invalidToken(msg`its header must not hold ${refused}`);
  if (typeof typ !== 'string' || !ACCESS_TOKEN_TYPE.test(typ))
    throw invalidToken(msg`it is not an access token`);
  if (kid !== undefined && typeof kid !== 'string') throw invalidToken(msg`its kid is not text`);
  return { kid, claims: Object.freeze(decodePart(claimsPart)) };
}
