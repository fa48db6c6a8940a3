// The least that a protected read by id can do: an HMAC check and a prepared statement.
import { createHmac, createSecretKey, timingSafeEqual } from 'node:crypto';
import { createServer } from 'node:http';
import pg from 'pg';

const key = createSecretKey(process.env.JWT_SECRET ?? '', 'utf8');
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });
const text =
  'SELECT id, gender, author, image, title, subtitle, publisher, year, pages, isbn FROM books WHERE id = $1';

function isSigned(authorization = ''): boolean {
  const dot = authorization.lastIndexOf('.');
  const given = Buffer.from(authorization.slice(dot + 1), 'base64url');
  const right = createHmac('sha256', key)
    .update(authorization.slice('Bearer '.length, dot))
    .digest();
  return given.length === right.length && timingSafeEqual(given, right);
}

createServer(async ({ url = '', headers }, response) => {
  if (!isSigned(headers.authorization)) {
    response.statusCode = 401;
    return response.end();
  }
  const { rows } = await pool.query({ name: 'book', text, values: [url.slice(-36)] });
  response.setHeader('content-type', 'application/json').end(JSON.stringify(rows[0]));
}).listen(Number(process.env.PORT), '127.0.0.1');
