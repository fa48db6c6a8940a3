import sharp from 'sharp';

export const picture = (width = 60, height = 90, background = 'teal') =>
  sharp({ create: { width, height, channels: 3, background } });

/** The size and the metadata of a book's stored cover. */
export async function coverOf(api, { token }, id) {
  const reply = await fetch(`${api.origin}/api/v1/books/${id}/cover`, {
    headers: { authorization: `Bearer ${token}` },
  });
  return reply.ok ? sharp(Buffer.from(await reply.arrayBuffer())).metadata() : undefined;
}
