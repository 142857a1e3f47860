package org.isupgw.media.builtin;

/** A connection cannot be made as asked; the message says why. */
final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  Refusal(String reason) {
    super(reason, null, false, false);
  }
}
