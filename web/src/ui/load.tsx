import type { ComponentChildren } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Failure } from '../api/client';
import { Loading, Problem } from './states';

export interface Load<T> {
  /** The last answer stays while the next is on its way. */
  value?: T;
  failure?: Failure;
  reload: () => void;
}

/** Fetches at first, and whenever an input changes. An answer that was overtaken is dropped. */
export function useLoad<T>(fetchIt: () => Promise<T>, inputs: unknown[]): Load<T> {
  const [state, setState] = useState<Omit<Load<T>, 'reload'>>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let isWanted = true;
    fetchIt().then(
      (value) => isWanted && setState({ value }),
      (error: unknown) => isWanted && setState({ failure: Failure.from(error) }),
    );
    return () => (isWanted = false);
  }, [...inputs, round]);
  return { ...state, reload: () => setRound((count) => count + 1) };
}

export function Loaded<T>({
  load,
  children,
}: {
  load: Load<T>;
  children: (value: T) => ComponentChildren;
}) {
  if (load.failure) return <Problem failure={load.failure} retry={load.reload} />;
  return load.value === undefined ? <Loading /> : <>{children(load.value)}</>;
}

/** Runs one change at a time, and keeps its failure to be shown. */
export function useAction() {
  const [state, setState] = useState<{ isBusy?: boolean; failure?: Failure }>({});
  const running = useRef(false);
  const run = (work: () => Promise<unknown>): void => {
    if (running.current) return;
    running.current = true;
    setState({ isBusy: true });
    // So that what it throws at once is a failure too.
    new Promise((resolve) => resolve(work()))
      .then(
        () => setState({}),
        (error: unknown) => setState({ failure: Failure.from(error) }),
      )
      .finally(() => (running.current = false));
  };
  return { ...state, run };
}

/** The value, once it has stood still for a moment: for searching as one types. */
export function useSettled<T>(value: T, ms = 200): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), ms);
    return () => clearTimeout(timer);
  }, [value, ms]);
  return settled;
}
