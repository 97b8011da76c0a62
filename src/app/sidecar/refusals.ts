const MOST_A_SECOND = 10;

type Refuse = (control: string, by: string, reason: string) => void;

/** A flood of bad commands must not fill the trace or busy the loop. What is over the limit is recorded as a count. */
export function sparingly(refuse: Refuse): Refuse {
  let count = 0;
  return (control, by, reason) => {
    if (!count) {
      setTimeout(() => {
        if (count > MOST_A_SECOND) refuse('command', by, `${count - MOST_A_SECOND} more in one second`);
        count = 0;
      }, 1000);
    }
    if (++count <= MOST_A_SECOND) refuse(control, by, reason);
  };
}
