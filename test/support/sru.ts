import { httpStandIn } from './stand-ins.js';

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** Each line is a tag and its subfields, as in '245 $aEmma $bA novel'. */
export const record = (...lines) =>
  `<record><leader>00000nam a2200000 a 4500</leader>${lines
    .map((line) => {
      const [tag, ...subfields] = line.split(' $');
      const inner = subfields.map(
        (text) => `<subfield code="${text[0]}">${escaped(text.slice(1))}</subfield>`,
      );
      return `<datafield tag="${tag}" ind1=" " ind2=" ">${inner.join('')}</datafield>`;
    })
    .join('')}</record>`;

export const sruReply = (...records) =>
  `<?xml version="1.0"?><zs:searchRetrieveResponse xmlns:zs="http://www.loc.gov/zing/srw/"><zs:numberOfRecords>${records.length}</zs:numberOfRecords><zs:records>${records.map((one) => `<zs:record><zs:recordData>${one}</zs:recordData></zs:record>`).join('')}</zs:records></zs:searchRetrieveResponse>`;

/** `replies` is by ISBN, or by path for anything else; a function answers by itself. `source` is its entry for ISBN_SOURCES. */
export async function sruStandIn(fields = {}) {
  const server = { replies: {}, asked: [] };
  const url = await httpStandIn((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://stand-in');
    const key = searchParams.get('query')?.replace('isbn=', '') ?? pathname;
    server.asked.push(key);
    const reply = server.replies[key] ?? server.replies['*'] ?? sruReply();
    if (typeof reply === 'function') reply(response);
    else response.end(reply);
  });
  return Object.assign(server, {
    url,
    source: { url: `${url}/sru`, query: 'isbn={isbn}', pauseMs: 0, ...fields },
  });
}
