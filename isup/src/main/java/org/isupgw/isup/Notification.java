package org.isupgw.isup;

/** A generic notification indicator: 7 bits. */
public record Notification(int value) {
  private static final Meanings MEANINGS = new Meanings();

  public static final Notification USER_SUSPENDED = named(0x00, "user suspended");
  public static final Notification USER_RESUMED = named(0x01, "user resumed");
  public static final Notification BEARER_SERVICE_CHANGE = named(0x02, "bearer service change");
  public static final Notification CALL_COMPLETION_DELAY = named(0x04, "call completion delay");
  public static final Notification CONFERENCE_ESTABLISHED = named(0x42, "conference established");
  public static final Notification CONFERENCE_DISCONNECTED = named(0x43, "conference disconnected");
  public static final Notification OTHER_PARTY_ADDED = named(0x44, "other party added");
  public static final Notification ISOLATED = named(0x45, "isolated");
  public static final Notification REATTACHED = named(0x46, "reattached");
  public static final Notification OTHER_PARTY_ISOLATED = named(0x47, "other party isolated");
  public static final Notification OTHER_PARTY_REATTACHED = named(0x48, "other party reattached");
  public static final Notification OTHER_PARTY_SPLIT = named(0x49, "other party split");
  public static final Notification OTHER_PARTY_DISCONNECTED =
      named(0x4A, "other party disconnected");
  public static final Notification CONFERENCE_FLOATING = named(0x4B, "conference floating");
  public static final Notification CALL_IS_WAITING = named(0x60, "call is waiting");
  public static final Notification DIVERSION_ACTIVATED = named(0x68, "diversion activated");
  public static final Notification CALL_TRANSFER_ALERTING = named(0x69, "call transfer alerting");
  public static final Notification CALL_TRANSFER_ACTIVE = named(0x6A, "call transfer active");
  public static final Notification REMOTE_HOLD = named(0x79, "remote hold");
  public static final Notification REMOTE_RETRIEVAL = named(0x7A, "remote retrieval");
  public static final Notification CALL_IS_DIVERTING = named(0x7B, "call is diverting");

  public Notification {
    Check.range("a notification", value, 0x7F);
  }

  private static Notification named(int value, String meaning) {
    return new Notification(MEANINGS.name(value, meaning));
  }

  @Override
  public String toString() {
    return MEANINGS.apply(value);
  }
}
