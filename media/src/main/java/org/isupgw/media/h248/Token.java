package org.isupgw.media.h248;

/** The tokens that isupgw reads or writes, in both their forms (RFC 3525 B.2). */
public enum Token {
  ADD("Add", "A"),
  AUDIT("Audit", "AT"),
  AUDIT_VALUE("AuditValue", "AV"),
  AUTHENTICATION("Authentication", "AU"),
  CONTEXT("Context", "C"),
  DELAY("Delay", "DL"),
  DIGIT_MAP("DigitMap", "DM"),
  DISCONNECTED("Disconnected", "DC"),
  DURATION("Duration", "DR"),
  ERROR("Error", "ER"),
  EVENTS("Events", "E"),
  FAILOVER("Failover", "FL"),
  FORCED("Forced", "FO"),
  GRACEFUL("Graceful", "GR"),
  HAND_OFF("HandOff", "HO"),
  IMM_ACK_REQUIRED("ImmAckRequired", "IA"),
  INACTIVE("Inactive", "IN"),
  IN_SERVICE("InService", "IV"),
  KEEP_ACTIVE("KeepActive", "KA"),
  LOCAL("Local", "L"),
  LOCAL_CONTROL("LocalControl", "O"),
  MEDIA("Media", "M"),
  MEGACO("MEGACO", "!"),
  METHOD("Method", "MT"),
  MODE("Mode", "MO"),
  MODIFY("Modify", "MF"),
  NOTIFY("Notify", "N"),
  NOTIFY_COMPLETION("NotifyCompletion", "NC"),
  OBSERVED_EVENTS("ObservedEvents", "OE"),
  OTHER_REASON("OtherReason", "OR"),
  OUT_OF_SERVICE("OutOfService", "OS"),
  PENDING("Pending", "PN"),
  REASON("Reason", "RE"),
  RECEIVE_ONLY("ReceiveOnly", "RC"),
  REMOTE("Remote", "R"),
  REPLY("Reply", "P"),
  RESERVED_VALUE("ReservedValue", "RV"),
  RESPONSE_ACK("TransactionResponseAck", "K"),
  RESTART("Restart", "RS"),
  SEND_ONLY("SendOnly", "SO"),
  SEND_RECEIVE("SendReceive", "SR"),
  SERVICES("Services", "SV"),
  SERVICE_CHANGE("ServiceChange", "SC"),
  SERVICE_CHANGE_ADDRESS("ServiceChangeAddress", "AD"),
  SERVICE_STATES("ServiceStates", "SI"),
  SIGNALS("Signals", "SG"),
  SIGNAL_TYPE("SignalType", "SY"),
  STATISTICS("Statistics", "SA"),
  STREAM("Stream", "ST"),
  SUBTRACT("Subtract", "S"),
  TERMINATION_STATE("TerminationState", "TS"),
  TIME_OUT("TimeOut", "TO"),
  TRANSACTION("Transaction", "T"),
  VERSION("Version", "V");

  private final String text;
  private final String compact;

  Token(String text, String compact) {
    this.text = text;
    this.compact = compact;
  }

  /** The long form. */
  public String text() {
    return text;
  }

  public boolean matches(String word) {
    return text.equalsIgnoreCase(word) || compact.equalsIgnoreCase(word);
  }

  public Item item() {
    return Item.of(text);
  }

  public Item is(Object value) {
    return Item.of(text, value instanceof Token token ? token.text : value.toString());
  }

  public Item with(Item... body) {
    return item().with(body);
  }
}
