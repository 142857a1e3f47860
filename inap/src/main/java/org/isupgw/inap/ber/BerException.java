package org.isupgw.inap.ber;

/** Octets that are not BER, or not the type expected. The message holds none of the input. */
public class BerException extends Exception {
  private static final long serialVersionUID = 1;

  /** Has no stack trace: it describes input, and a flood of bad input must stay cheap. */
  public BerException(String message) {
    super(message, null, false, false);
  }
}
