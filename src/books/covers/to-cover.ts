import { createHash } from 'node:crypto';
import pLimit from 'p-limit';
import { fail } from '../../core/errors/api-error.js';

export const MAX_PICTURE_BYTES = 10 * 1024 * 1024;
const MAX_MEGAPIXELS = 25;
// Such a picture is held in memory whole, at up to 10 bytes a pixel.
const MAX_INTERLACED_MEGAPIXELS = 13;
const [WIDTH, HEIGHT] = [400, 600];
// Sources give a single pixel for a cover that they lack.
const SMALLEST_SIDE = 16;
// Checked here, so that no other of the library's decoders sees a stranger's bytes.
const SIGNATURE = /^(\xff\xd8\xff|\x89PNG\r\n|RIFF.{4}WEBP)/s;

// A large picture takes much memory.
const oneAtATime = pLimit(1);

export interface Cover {
  image: Buffer;
  digest: string;
}

const damaged = (): never => {
  throw fail.unreadable`The picture is damaged`;
};

async function shrink(bytes: Buffer): Promise<Buffer> {
  // Most instances seldom get a picture, and need not hold the library in memory before.
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  sharp.concurrency(1);
  const picture = sharp(bytes, { limitInputPixels: false, failOn: 'error' });
  const { width, height, isProgressive } = await picture.metadata().catch(damaged);
  const megapixels = isProgressive ? MAX_INTERLACED_MEGAPIXELS : MAX_MEGAPIXELS;
  if (width * height > megapixels * 1e6)
    throw fail.tooLarge`The picture must have at most ${megapixels} megapixels`;
  if (Math.min(width, height) < SMALLEST_SIDE)
    throw fail.invalid`The picture must be at least ${SMALLEST_SIDE} pixels each way`;
  // No metadata is written unless it is asked for, so a photo's place and time go.
  return picture
    .autoOrient()
    .resize(WIDTH, HEIGHT, { fit: 'inside', withoutEnlargement: true })
    .webp({ quality: 75 })
    .timeout({ seconds: 10 })
    .toBuffer()
    .catch(damaged);
}

export async function toCover(bytes: Buffer): Promise<Cover> {
  if (!SIGNATURE.test(bytes.toString('latin1', 0, 12)))
    throw fail.unsupportedType`A cover must be a JPEG, PNG or WebP picture`;
  const image = await oneAtATime(shrink, bytes);
  return { image, digest: createHash('sha256').update(image).digest('hex').slice(0, 16) };
}
