package org.isupgw.sigtran;

/** What a framer makes of its input. */
sealed interface Frame {
  /** The common header, which M3UA and M2PA share; its second word is the message length. */
  int HEADER = 8;

  /** Twice the largest message that carries an MSU. */
  int MAX_LENGTH = 8192;

  /** A message, to be sent or as received. */
  record Whole(int stream, byte[] octets) implements Frame {}

  /**
   * Input that is no message.
   *
   * @param framingLost whether the start of the next message cannot be found either
   */
  record Broken(String what, boolean framingLost) implements Frame {}
}
