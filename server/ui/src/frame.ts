// Views draw from the model once a frame at most, however often it changes.
const painters: (() => void)[] = [];
let queued = false;

export function onPaint(painter: () => void): void {
  painters.push(painter);
}

export function repaint(): void {
  if (queued) return;
  queued = true;
  requestAnimationFrame(() => {
    queued = false;
    for (const paint of painters) paint();
  });
}

/** Returns a function that tells whether its arguments differ from those of its last call. */
export function watcher(): (...keys: unknown[]) => boolean {
  let last: unknown[] | undefined;
  return (...keys) => {
    const changed = keys.some((key, i) => !last || !Object.is(key, last[i]));
    last = keys;
    return changed;
  };
}

/** Lets the browser draw and take input. Unlike a timer, it is not slowed in a hidden tab. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
