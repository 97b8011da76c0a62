export const RECEIVER_BAUD = 115_200;
/**
 * The receiver sends this line to show that it is running. No frame has a "#", and the receiver never passes one on
 * from the radio, so a transmitter cannot fake it.
 */
export const RECEIVER_HEARTBEAT = '#psdctl-receiver 1';
