package org.isupgw.inap.sccp;

/** Octets that are no connectionless SCCP message. The message holds none of the input. */
public final class SccpException extends Exception {
  private static final long serialVersionUID = 1;

  SccpException(String message) {
    super(message, null, false, false);
  }
}
