package org.isupgw.media.builtin;

/** What a timeslot is joined to. Used by the media thread. */
interface Attachment {
  /** Sends back what was received. */
  Attachment LOOP = (samples, scratch) -> {};

  /**
   * Takes a block of received samples from {@code scratch.samples}, and leaves there those to send.
   */
  void exchange(int samples, Scratch scratch);
}
