let asked: Promise<void> | undefined;

/**
 * Resolves when the user or the system asks the process to end. Later signals are ignored, so that clean-up finishes.
 */
export function interrupted(): Promise<void> {
  asked ??= new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
  return asked;
}

/** Resolves on any uncaught exception, so that the command shuts down in the usual way and turns the outputs off. */
export function crashed(): Promise<void> {
  return new Promise((resolve) => {
    process.on('uncaughtException', (error) => {
      console.error('psdctl: stopping after an internal error.', error);
      process.exitCode = 1;
      resolve();
    });
  });
}

/** Aborts on a signal or an uncaught exception, so that the command shuts down and turns the outputs off. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  void Promise.race([interrupted(), crashed()]).then(() => controller.abort());
  return controller.signal;
}
