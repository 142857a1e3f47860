package org.isupgw.isup;

/** A Q.850 cause value: 7 bits. */
public record CauseValue(int value) {
  private static final Meanings MEANINGS = new Meanings();

  public static final CauseValue UNALLOCATED_NUMBER = named(1, "unallocated number");
  public static final CauseValue NO_ROUTE_TO_TRANSIT_NETWORK =
      named(2, "no route to transit network");
  public static final CauseValue NO_ROUTE_TO_DESTINATION = named(3, "no route to destination");
  public static final CauseValue SEND_SPECIAL_INFORMATION_TONE =
      named(4, "send special information tone");
  public static final CauseValue MISDIALLED_TRUNK_PREFIX = named(5, "misdialled trunk prefix");
  public static final CauseValue CHANNEL_UNACCEPTABLE = named(6, "channel unacceptable");
  public static final CauseValue CALL_AWARDED = named(7, "call awarded in an established channel");
  public static final CauseValue PREEMPTION = named(8, "preemption");
  public static final CauseValue PREEMPTION_CIRCUIT_RESERVED =
      named(9, "preemption, circuit reserved for reuse");
  public static final CauseValue PORTED_NUMBER = named(14, "query on release: ported number");
  public static final CauseValue NORMAL_CLEARING = named(16, "normal call clearing");
  public static final CauseValue USER_BUSY = named(17, "user busy");
  public static final CauseValue NO_USER_RESPONDING = named(18, "no user responding");
  public static final CauseValue NO_ANSWER = named(19, "no answer from user");
  public static final CauseValue SUBSCRIBER_ABSENT = named(20, "subscriber absent");
  public static final CauseValue CALL_REJECTED = named(21, "call rejected");
  public static final CauseValue NUMBER_CHANGED = named(22, "number changed");
  public static final CauseValue REDIRECTION = named(23, "redirection to new destination");
  public static final CauseValue REJECTED_BY_FEATURE =
      named(24, "call rejected by a feature at the destination");
  public static final CauseValue EXCHANGE_ROUTING_ERROR = named(25, "exchange routing error");
  public static final CauseValue NON_SELECTED_USER_CLEARING =
      named(26, "non selected user clearing");
  public static final CauseValue DESTINATION_OUT_OF_ORDER = named(27, "destination out of order");
  public static final CauseValue INVALID_NUMBER_FORMAT =
      named(28, "invalid number format (address incomplete)");
  public static final CauseValue FACILITY_REJECTED = named(29, "facility rejected");
  public static final CauseValue RESPONSE_TO_STATUS_ENQUIRY =
      named(30, "response to status enquiry");
  public static final CauseValue NORMAL_UNSPECIFIED = named(31, "normal, unspecified");
  public static final CauseValue NO_CIRCUIT_AVAILABLE = named(34, "no circuit available");
  public static final CauseValue NETWORK_OUT_OF_ORDER = named(38, "network out of order");
  public static final CauseValue FRAME_CONNECTION_OUT_OF_SERVICE =
      named(39, "frame connection out of service");
  public static final CauseValue FRAME_CONNECTION_OPERATIONAL =
      named(40, "frame connection operational");
  public static final CauseValue TEMPORARY_FAILURE = named(41, "temporary failure");
  public static final CauseValue SWITCHING_EQUIPMENT_CONGESTION =
      named(42, "switching equipment congestion");
  public static final CauseValue ACCESS_INFORMATION_DISCARDED =
      named(43, "access information discarded");
  public static final CauseValue REQUESTED_CIRCUIT_NOT_AVAILABLE =
      named(44, "requested circuit not available");
  public static final CauseValue PRECEDENCE_CALL_BLOCKED = named(46, "precedence call blocked");
  public static final CauseValue RESOURCE_UNAVAILABLE =
      named(47, "resource unavailable, unspecified");
  public static final CauseValue QUALITY_OF_SERVICE_NOT_AVAILABLE =
      named(49, "quality of service not available");
  public static final CauseValue FACILITY_NOT_SUBSCRIBED = named(50, "facility not subscribed");
  public static final CauseValue OUTGOING_CALLS_BARRED_IN_CUG =
      named(53, "outgoing calls barred within CUG");
  public static final CauseValue INCOMING_CALLS_BARRED_IN_CUG =
      named(55, "incoming calls barred within CUG");
  public static final CauseValue BEARER_NOT_AUTHORIZED =
      named(57, "bearer capability not authorized");
  public static final CauseValue BEARER_NOT_AVAILABLE =
      named(58, "bearer capability not presently available");
  public static final CauseValue INCONSISTENT_OUTGOING_ACCESS =
      named(62, "outgoing access information does not fit the subscriber class");
  public static final CauseValue SERVICE_NOT_AVAILABLE =
      named(63, "service or option not available, unspecified");
  public static final CauseValue BEARER_NOT_IMPLEMENTED =
      named(65, "bearer capability not implemented");
  public static final CauseValue CHANNEL_TYPE_NOT_IMPLEMENTED =
      named(66, "channel type not implemented");
  public static final CauseValue FACILITY_NOT_IMPLEMENTED = named(69, "facility not implemented");
  public static final CauseValue ONLY_RESTRICTED_DIGITAL =
      named(70, "only restricted digital bearer capability is available");
  public static final CauseValue SERVICE_NOT_IMPLEMENTED =
      named(79, "service or option not implemented, unspecified");
  public static final CauseValue INVALID_CALL_REFERENCE = named(81, "invalid call reference");
  public static final CauseValue CHANNEL_DOES_NOT_EXIST = named(82, "channel does not exist");
  public static final CauseValue CALL_IDENTITY_DOES_NOT_EXIST =
      named(83, "call identity does not exist");
  public static final CauseValue CALL_IDENTITY_IN_USE = named(84, "call identity in use");
  public static final CauseValue NO_CALL_SUSPENDED = named(85, "no call suspended");
  public static final CauseValue SUSPENDED_CALL_CLEARED = named(86, "suspended call cleared");
  public static final CauseValue NOT_MEMBER_OF_CUG = named(87, "user not member of CUG");
  public static final CauseValue INCOMPATIBLE_DESTINATION = named(88, "incompatible destination");
  public static final CauseValue NON_EXISTENT_CUG = named(90, "non-existent CUG");
  public static final CauseValue INVALID_TRANSIT_NETWORK =
      named(91, "invalid transit network selection");
  public static final CauseValue INVALID_MESSAGE = named(95, "invalid message, unspecified");
  public static final CauseValue MANDATORY_ELEMENT_MISSING = named(96, "mandatory element missing");
  public static final CauseValue MESSAGE_TYPE_NOT_IMPLEMENTED =
      named(97, "message type non-existent or not implemented");
  public static final CauseValue MESSAGE_NOT_COMPATIBLE =
      named(98, "message not compatible with call state, or not implemented");
  public static final CauseValue PARAMETER_NOT_IMPLEMENTED =
      named(99, "parameter non-existent or not implemented");
  public static final CauseValue INVALID_ELEMENT_CONTENTS = named(100, "invalid element contents");
  public static final CauseValue MESSAGE_NOT_COMPATIBLE_WITH_STATE =
      named(101, "message not compatible with call state");
  public static final CauseValue RECOVERY_ON_TIMER_EXPIRY = named(102, "recovery on timer expiry");
  public static final CauseValue PARAMETER_PASSED_ON = named(103, "unknown parameter passed on");
  public static final CauseValue MESSAGE_WITH_UNKNOWN_PARAMETER_DISCARDED =
      named(110, "message with unknown parameter discarded");
  public static final CauseValue PROTOCOL_ERROR = named(111, "protocol error, unspecified");
  public static final CauseValue INTERWORKING = named(127, "interworking, unspecified");

  public CauseValue {
    Check.range("a cause value", value, 0x7F);
  }

  private static CauseValue named(int value, String meaning) {
    return new CauseValue(MEANINGS.name(value, meaning));
  }

  /** Whether there is a constant for this value. */
  public boolean isKnown() {
    return MEANINGS.has(value);
  }

  /**
   * The "unspecified" value of this cause's class, which stands in for an unknown one (Q.767 Table
   * 9).
   */
  public CauseValue classDefault() {
    return new CauseValue(Math.max(value | 0x0F, 31));
  }

  /** The cause in words, such as "user busy". */
  public String text() {
    return MEANINGS.apply(value);
  }

  @Override
  public String toString() {
    return value + " (" + text() + ")";
  }
}
