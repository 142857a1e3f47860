package org.isupgw.media.h248;

/** An error descriptor (RFC 3525 7.1.19). */
record Refusal(int code, String text) {
  static final int SYNTAX_IN_TRANSACTION = 403;
  static final int VERSION_NOT_SUPPORTED = 406;
  static final int SYNTAX_IN_ACTION = 422;
  static final int ALREADY_IN_A_CONTEXT = 433;
  static final int SYNTAX_IN_COMMAND = 442;
  static final int NOT_IMPLEMENTED = 501;

  /** Stands for the reply to a command that a transaction reply says nothing of. */
  static final Refusal LEFT_OUT = new Refusal(0, "no reply to the command");

  static Refusal of(Item descriptor) {
    String text = descriptor.items().stream().findFirst().map(Item::name).orElse("");
    return new Refusal((int) descriptor.number(), Item.printable(text));
  }

  /** Unknown context, unknown termination, no match, or not in that context. */
  boolean meansNotThere() {
    return code == 411 || code == 430 || code == 431 || code == 435;
  }

  /** Not ready, service unavailable, or not yet registered. */
  boolean meansNotInService() {
    return code == 502 || code == 503 || code == 505;
  }

  /** Whether the gateway takes no request at all, whatever it has of the connections. */
  boolean barsAll() {
    return code == VERSION_NOT_SUPPORTED || meansNotInService();
  }

  boolean mayPass() {
    return code >= 500 && code != NOT_IMPLEMENTED;
  }

  /** An internal failure, or a lack of resources. */
  boolean isTransient() {
    return code == 500 || code == 510 || meansNotInService();
  }

  /** An unknown or unsupported package, property, parameter, event, signal or announcement. */
  boolean mayBeOfOptionalItem() {
    return code == 440 || (code >= 445 && code <= 452) || (code >= 512 && code <= 514);
  }

  /** A faulty or unsupported descriptor, value or media type. */
  boolean mayBeOfFormats() {
    return (code >= 440 && code <= 459) || code == 474 || code == NOT_IMPLEMENTED || code == 515;
  }

  String describe() {
    return (code + " " + text).trim();
  }
}
