import { useEffect, useState } from 'preact/hooks';
import { api, Failure, readBlob } from '../api/client';
import { readCatalogueBook } from '../lending/calls';
import { Cover } from '../reader/cover';
import { Button } from '../ui/button';
import { t } from '../ui/language';
import { useAction, useLoad } from '../ui/load';
import { PictureButton } from '../ui/picture-button';
import { Problem } from '../ui/states';

const LONGEST_SIDE = 1200;
// A source's cover may be stored some seconds after its book.
const LOOKS_AGAIN_MS = [1500, 3000, 6000];

/** A phone's photo may be larger than the service takes, or in a format that only this browser reads. */
async function shrink(photo: File): Promise<Blob> {
  const bitmap = await createImageBitmap(photo).catch(() => {
    throw Failure.saying(t('That file is no picture that this browser can read.'));
  });
  const scale = Math.min(1, LONGEST_SIDE / Math.max(bitmap.width, bitmap.height));
  const canvas = Object.assign(document.createElement('canvas'), {
    width: bitmap.width * scale,
    height: bitmap.height * scale,
  });
  canvas.getContext('2d')?.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob((blob) => resolve(blob ?? photo)));
}

export function CoverEditor({ bookId: id }: { bookId: string }) {
  const [looks, setLooks] = useState(0);
  const load = useLoad(() => readCatalogueBook(id), [id, looks]);
  const isAwaited =
    Boolean(load.value?.image && !load.value.cover) && looks < LOOKS_AGAIN_MS.length;
  useEffect(() => {
    if (!isAwaited) return undefined;
    const timer = setTimeout(() => setLooks(looks + 1), LOOKS_AGAIN_MS[looks]);
    return () => clearTimeout(timer);
  }, [isAwaited, looks]);
  const { failure, run } = useAction();
  const upload = (photo: File): void =>
    run(async () => {
      await readBlob(`/api/v1/books/${id}/cover`, { method: 'PUT', body: await shrink(photo) });
      load.reload();
    });
  const remove = (): void =>
    run(() =>
      api.DELETE('/api/v1/books/{id}/cover', { params: { path: { id } } }).then(load.reload),
    );
  if (load.value?.id !== id) return null;
  return (
    <div class="cover-editor">
      <Cover book={load.value} />
      <div class="row">
        <PictureButton label={t('Photograph or upload a cover')} onPicked={upload} />
        {load.value.cover && (
          <Button class="quiet" onClick={remove}>
            {t('Remove the cover')}
          </Button>
        )}
        <Problem failure={failure} />
      </div>
    </div>
  );
}
