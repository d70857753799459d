function alert(error: unknown): void {
  process.stderr.write(`[ALERT] internal error, please report it: ${error instanceof Error ? error.stack : error}\n`);
}

/**
 * Where an exception from the core ends. It is a bug of ours, so it is shown in full; `contain` then ends the one
 * connection that met it, and the others carry on.
 */
export function reportFault(error: unknown, contain?: () => void): void {
  alert(error);
  try {
    contain?.();
  } catch (second) {
    alert(second);
  }
}

/** Runs clean-ups, of which one that throws must not cost the others their turn. */
export function runEach(work: readonly (() => void)[]): void {
  for (const item of work) {
    try {
      item();
    } catch (error) {
      alert(error);
    }
  }
}
