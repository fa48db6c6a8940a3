import { useEffect, useRef, useState } from 'preact/hooks';
import { Failure } from '../api/client';
import { t } from '../ui/language';
import { useAction } from '../ui/load';
import { PictureButton } from '../ui/picture-button';
import { Notice, Problem } from '../ui/states';
import { readBarcodes } from './read-barcodes';

const FRAME_MS = 150;
// At the desk, a second scan of a book would return it.
const OUT_OF_VIEW_MS = 3000;

// Two codes on one cover are seldom first read in the same frame.
const TOGETHER_MS = 600;

interface CameraProps {
  onCode: (code: string) => void;
  /** Otherwise an ISBN counts only with no label in view, so that no book is lent twice. */
  pairsIsbns?: boolean;
}

const isIsbn = (code: string): boolean => /^97[89]\d{10}$/.test(code);

/** A sticker that is seen with an ISBN is on that book. */
function pass(codes: string[], inView: string[], { onCode, pairsIsbns }: CameraProps): void {
  const isbns = pairsIsbns || inView.every(isIsbn) ? codes.filter(isIsbn) : [];
  for (const code of [...isbns, ...codes.filter((one) => !isIsbn(one))]) onCode(code);
}

/** Gives each code once, and again only after it has been out of view. */
async function watch(
  video: HTMLVideoElement,
  signal: AbortSignal,
  props: CameraProps,
): Promise<void> {
  const stream = await navigator.mediaDevices.getUserMedia({
    video: { facingMode: 'environment', width: { ideal: 1280 } },
  });
  try {
    video.srcObject = stream;
    await video.play();
    // In time spent looking, since a phone that was put aside has seen nothing leave.
    const lastSeen = new Map<string, number>();
    const fresh: string[] = [];
    let freshSince = 0;
    for (let now = 0; !signal.aborted; now += FRAME_MS) {
      for (const code of await readBarcodes(video)) {
        if (now - (lastSeen.get(code) ?? -Infinity) > OUT_OF_VIEW_MS) {
          if (fresh.length === 0) freshSince = now;
          fresh.push(code);
        }
        lastSeen.set(code, now);
      }
      const inView = [...lastSeen].flatMap(([code, at]) => (now - at <= TOGETHER_MS ? code : []));
      if (now - freshSince >= TOGETHER_MS && video.isConnected)
        pass(fresh.splice(0), inView, props);
      await new Promise((resolve) => setTimeout(resolve, FRAME_MS));
    }
  } finally {
    for (const track of stream.getTracks()) track.stop();
  }
}

function Live(props: CameraProps) {
  const video = useRef<HTMLVideoElement>(null);
  const [hasFailed, setFailed] = useState(false);
  useEffect(() => {
    const stopping = new AbortController();
    if (video.current) watch(video.current, stopping.signal, props).catch(() => setFailed(true));
    return () => stopping.abort();
  }, []);
  if (hasFailed)
    return (
      <Notice tone="warn">
        {t('The camera could not be used. Allow it in the browser, or take a photo.')}
      </Notice>
    );
  return (
    <video ref={video} class="camera" muted playsInline aria-label={t('What the camera sees')} />
  );
}

/** Browsers give live video over HTTPS alone, but a photo anywhere. */
export function Camera(props: CameraProps) {
  const { failure, run } = useAction();
  const read = (photo: File): void =>
    run(async () => {
      const codes = await readBarcodes(photo).catch(() => []);
      if (codes.length === 0)
        throw Failure.saying(t('No barcode was found in that photo. Go closer, and hold still.'));
      pass(codes, codes, props);
    });
  return (
    <div class="stack">
      {isSecureContext && <Live {...props} />}
      <PictureButton label={t('Take a photo of the barcode')} capture onPicked={read} />
      <Problem failure={failure} />
    </div>
  );
}
