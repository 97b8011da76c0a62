/** Returns undefined if `look` throws. Ports, chips and processes can disappear while they are being listed. */
export function tryOrUndefined<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
