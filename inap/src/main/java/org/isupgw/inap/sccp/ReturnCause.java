package org.isupgw.inap.sccp;

import java.util.List;

/** Why a message came back undelivered. */
public record ReturnCause(int code) {
  public static final ReturnCause NO_TRANSLATION_FOR_NATURE = new ReturnCause(0);
  public static final ReturnCause NO_TRANSLATION_FOR_ADDRESS = new ReturnCause(1);
  public static final ReturnCause SUBSYSTEM_FAILURE = new ReturnCause(3);
  public static final ReturnCause UNEQUIPPED_USER = new ReturnCause(4);
  public static final ReturnCause CANNOT_REASSEMBLE = new ReturnCause(10);
  public static final ReturnCause HOP_COUNTER_VIOLATION = new ReturnCause(12);
  public static final ReturnCause SEGMENTATION_FAILURE = new ReturnCause(14);

  private static final List<String> MEANINGS =
      List.of(
          "no translation for an address of such nature",
          "no translation for this specific address",
          "subsystem congestion",
          "subsystem failure",
          "unequipped user",
          "MTP failure",
          "network congestion",
          "unqualified",
          "error in message transport",
          "error in local processing",
          "destination cannot perform reassembly",
          "SCCP failure",
          "hop counter violation",
          "segmentation not supported",
          "segmentation failure");

  @Override
  public String toString() {
    return code < MEANINGS.size() ? MEANINGS.get(code) : "return cause " + code;
  }
}
