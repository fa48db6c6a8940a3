import { BarcodeDetector, prepareZXingModule } from 'barcode-detector/ponyfill';
import wasm from 'zxing-wasm/reader/zxing_reader.wasm';

// By itself, the library would fetch this from a CDN.
prepareZXingModule({ overrides: { locateFile: () => new URL(wasm, import.meta.url).href } });

const detector = new BarcodeDetector({
  formats: ['ean_13', 'upc_a', 'code_128', 'code_39', 'codabar'],
});

/** The codes in a photo or a frame. */
export async function readBarcodes(picture: Blob | HTMLVideoElement): Promise<string[]> {
  return [...new Set((await detector.detect(picture)).map(({ rawValue }) => rawValue))];
}
