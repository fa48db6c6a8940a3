import { useEffect, useLayoutEffect } from 'preact/hooks';
import { addressOf, place } from '../shell/router';

let left: { address: string; top: number } | undefined;

/** Coming back to a long screen, once it `isLoaded`, leads to where it was left. */
export function useScrollPlace(isLoaded: boolean): void {
  useLayoutEffect(() => {
    if (isLoaded && left?.address === addressOf(place.peek())) scrollTo(0, left.top);
  }, [isLoaded]);
  useEffect(() => {
    const note = (): void => void (left = { address: addressOf(place.peek()), top: scrollY });
    // Before the link that was clicked is followed.
    addEventListener('click', note, true);
    return () => removeEventListener('click', note, true);
  }, []);
}
