import { useEffect, useRef, useState } from 'preact/hooks';
import { readBlob } from '../api/client';
import type { CatalogueBook } from '../lending/calls';

const PATTERNS = 6;
/** The ground, the lettering, and the pattern's bright and soft colours. */
const PALETTES = [
  ['#16324f', '#fff8e7', '#ffc145', '#3a7ca5'],
  ['#f4c542', '#2b2118', '#e4572e', '#fff3cf'],
  ['#b23a48', '#fff5ef', '#ffd6a5', '#6d1f35'],
  ['#0f5c55', '#f3fbf4', '#f9a03f', '#3aa28d'],
  ['#fbe9d0', '#27324a', '#e85d4a', '#7fb7be'],
  ['#3d2c6b', '#fbf4ff', '#ff8fa3', '#7b61c4'],
  ['#a8dadc', '#14304a', '#f1faee', '#2f6f8f'],
  ['#22262e', '#f6f1e7', '#5ed0c0', '#d95f43'],
  ['#ee8a4b', '#2a1710', '#fff0d4', '#a63d2a'],
  ['#2457b0', '#ffffff', '#ffe066', '#76a9f0'],
  ['#cfe3a8', '#1f3524', '#f26b3a', '#3f7d4e'],
];

/** The same for a title on every visit. */
const hashOf = (text: string): number =>
  Array.from(text).reduce(
    (hash, letter) => (hash * 31 + (letter.codePointAt(0) ?? 0)) % 1_000_003,
    7,
  );

/** Fetched once it is nearly in view. */
function usePicture(path: string | null) {
  const frame = useRef<HTMLDivElement>(null);
  const [picture, setPicture] = useState<string>();
  useEffect(() => {
    setPicture(undefined);
    if (!path || !frame.current) return undefined;
    let [address, isWanted] = ['', true];
    const watcher = new IntersectionObserver(
      (entries) => {
        if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
        watcher.disconnect();
        // Should it fail, the drawn cover stays.
        readBlob(path).then(
          (blob) => isWanted && setPicture((address = URL.createObjectURL(blob))),
          () => undefined,
        );
      },
      { rootMargin: '300px' },
    );
    watcher.observe(frame.current);
    return () => {
      isWanted = false;
      watcher.disconnect();
      URL.revokeObjectURL(address);
    };
  }, [path]);
  return { frame, picture };
}

export function Cover({ book: { cover, title, authors, series } }: { book: CatalogueBook }) {
  const { frame, picture } = usePicture(cover);
  const name = title.split(/ \(|: /, 1)[0] ?? title;
  const longest = Math.max(...name.split(/[ -]/).map((word) => word.length));
  // A series shares its pattern.
  const pattern = Math.floor(hashOf(series ?? title) / PALETTES.length) % PATTERNS;
  const [ground, lettering, bright, soft] = PALETTES[hashOf(title) % PALETTES.length] ?? [];
  const style = {
    background: ground,
    color: lettering,
    '--bright': bright,
    '--soft': soft,
    '--size': `${name.length > 34 ? 10 : Math.max(9, Math.min(16, 122 / longest, name.length > 18 ? 12.5 : 16))}cqw`,
  };
  // The words are CSS content, so that a search of the page does not find each title twice.
  return (
    <div ref={frame} class={`cover pattern-${pattern}`} style={style} aria-hidden="true">
      {picture ? (
        <img src={picture} alt="" />
      ) : (
        <>
          <b data-text={name} />
          <i data-text={authors[0]} />
        </>
      )}
    </div>
  );
}
