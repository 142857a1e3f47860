package org.isupgw.media;

/**
 * What a gateway plays into a B-channel, in place of what arrives by RTP; or, on a resource, into
 * the RTP stream.
 */
public sealed interface Signal {
  /** A tone with the frequency and cadence of the gateway's country. It lasts until removed. */
  enum Tone implements Signal {
    RINGING,
    BUSY,
    CONGESTION,
    SPECIAL_INFORMATION
  }

  /** For a B-channel whose far exchange checks its continuity. */
  enum Check implements Signal {
    /** All that arrives is sent back. */
    LOOP
  }

  /**
   * A recording, played once.
   *
   * @param name as the gateway knows it
   * @param turn another value plays the same name again from its start
   */
  record Announcement(String name, int turn) implements Signal {
    public Announcement(String name) {
      this(name, 0);
    }
  }
}
