package org.isupgw.inap.tcap;

import java.util.List;

/** Why the transaction sublayer aborted a dialogue (Q.773, P-AbortCause). */
public record AbortCause(int code) {
  public static final AbortCause UNRECOGNIZED_MESSAGE_TYPE = new AbortCause(0);
  public static final AbortCause UNRECOGNIZED_TRANSACTION_ID = new AbortCause(1);
  public static final AbortCause BADLY_FORMATTED = new AbortCause(2);
  public static final AbortCause INCORRECT = new AbortCause(3);
  public static final AbortCause RESOURCE_LIMITATION = new AbortCause(4);

  private static final List<String> MEANINGS =
      List.of(
          "unrecognized message type",
          "unrecognized transaction id",
          "badly formatted transaction portion",
          "incorrect transaction portion",
          "resource limitation");

  @Override
  public String toString() {
    return code < MEANINGS.size() ? MEANINGS.get(code) : "cause " + code;
  }
}
