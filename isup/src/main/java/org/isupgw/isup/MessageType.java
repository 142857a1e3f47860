package org.isupgw.isup;

import static org.isupgw.isup.Layout.layout;
import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CALL_REFERENCE;
import static org.isupgw.isup.Parameters.CALL_TRANSFER_NUMBER;
import static org.isupgw.isup.Parameters.CALL_TRANSFER_REFERENCE;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CHARGED_PARTY;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.CHARGING_INFORMATION;
import static org.isupgw.isup.Parameters.CIRCUIT_STATE;
import static org.isupgw.isup.Parameters.CONNECTION_REQUEST;
import static org.isupgw.isup.Parameters.CONTINUITY;
import static org.isupgw.isup.Parameters.ECHO_CONTROL;
import static org.isupgw.isup.Parameters.END_OF_CALLER_CHARGING;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.EXCHANGE_TRUNK;
import static org.isupgw.isup.Parameters.FACILITY;
import static org.isupgw.isup.Parameters.FACILITY_INFORMATION;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.GENERIC_DIGITS;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.INFORMATION;
import static org.isupgw.isup.Parameters.INFORMATION_REQUEST;
import static org.isupgw.isup.Parameters.LOOP_PREVENTION;
import static org.isupgw.isup.Parameters.MCID_REQUEST;
import static org.isupgw.isup.Parameters.MCID_RESPONSE;
import static org.isupgw.isup.Parameters.MESSAGE_COMPATIBILITY;
import static org.isupgw.isup.Parameters.NATIONAL_FACILITY;
import static org.isupgw.isup.Parameters.NATIONAL_FACILITY_PROGRESS;
import static org.isupgw.isup.Parameters.NATIONAL_SIGNAL;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.NETWORK_SPECIFIC_FACILITY;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.isup.Parameters.REMOTE_OPERATIONS;
import static org.isupgw.isup.Parameters.SERVICE_ACTIVATION;
import static org.isupgw.isup.Parameters.SPV_USER_INFORMATION;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;
import static org.isupgw.isup.Parameters.SUPERVISION_TYPE;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.Parameters.USER_TO_USER_INDICATORS;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The message types, one a row: code, name and layout. The optional parameters of a row are those
 * that any of the supported standards gives the message; the codec carries others all the same.
 */
@SuppressWarnings("ImmutableEnumChecker") // A layout holds only unmodifiable lists of constants.
public enum MessageType {
  IAM(
      0x01,
      "initial address",
      layout()
          .fixed(NATURE_OF_CONNECTION, FORWARD_CALL, CALLING_CATEGORY, TRANSMISSION_MEDIUM)
          .variable(CALLED_NUMBER)
          .optional(OptionalParts.IAM)),
  SAM(0x02, "subsequent address", layout().variable(SUBSEQUENT_NUMBER).optionalPart()),
  INR(
      0x03,
      "information request",
      layout()
          .fixed(INFORMATION_REQUEST)
          .optional(CALL_REFERENCE, NETWORK_SPECIFIC_FACILITY, PARAMETER_COMPATIBILITY)),
  INF(
      0x04,
      "information",
      layout()
          .fixed(INFORMATION)
          .optional(
              CALLING_CATEGORY,
              CALLING_NUMBER,
              CALL_REFERENCE,
              CONNECTION_REQUEST,
              NETWORK_SPECIFIC_FACILITY,
              PARAMETER_COMPATIBILITY)),
  COT(0x05, "continuity", layout().fixed(CONTINUITY)),
  ACM(0x06, "address complete", layout().fixed(BACKWARD_CALL).optional(OptionalParts.ACM)),
  CON(0x07, "connect", layout().fixed(BACKWARD_CALL).optional(OptionalParts.CON)),
  FOT(0x08, "forward transfer", layout().optional(CALL_REFERENCE)),
  ANM(0x09, "answer", layout().optional(OptionalParts.ANM)),
  REL(0x0C, "release", layout().variable(CAUSE).optional(OptionalParts.REL)),
  SUS(0x0D, "suspend", layout().fixed(SUSPEND_RESUME).optional(CALL_REFERENCE)),
  RES(0x0E, "resume", layout().fixed(SUSPEND_RESUME).optional(CALL_REFERENCE)),
  RLC(0x10, "release complete", layout().optional(CAUSE)),
  CCR(0x11, "continuity check request", layout()),
  RSC(0x12, "reset circuit", layout()),
  BLO(0x13, "blocking", layout()),
  UBL(0x14, "unblocking", layout()),
  BLA(0x15, "blocking acknowledgement", layout()),
  UBA(0x16, "unblocking acknowledgement", layout()),
  GRS(0x17, "circuit group reset", layout().variable(RANGE_AND_STATUS)),
  CGB(0x18, "circuit group blocking", layout().fixed(SUPERVISION_TYPE).variable(RANGE_AND_STATUS)),
  CGU(
      0x19,
      "circuit group unblocking",
      layout().fixed(SUPERVISION_TYPE).variable(RANGE_AND_STATUS)),
  CGBA(
      0x1A,
      "circuit group blocking acknowledgement",
      layout().fixed(SUPERVISION_TYPE).variable(RANGE_AND_STATUS)),
  CGUA(
      0x1B,
      "circuit group unblocking acknowledgement",
      layout().fixed(SUPERVISION_TYPE).variable(RANGE_AND_STATUS)),
  FAR(
      0x1F,
      "facility request",
      layout()
          .fixed(FACILITY)
          .optional(
              USER_TO_USER_INDICATORS,
              CALL_REFERENCE,
              CONNECTION_REQUEST,
              PARAMETER_COMPATIBILITY,
              NATIONAL_FACILITY)),
  FAA(
      0x20,
      "facility accepted",
      layout()
          .fixed(FACILITY)
          .optional(
              USER_TO_USER_INDICATORS,
              CALL_REFERENCE,
              CONNECTION_REQUEST,
              PARAMETER_COMPATIBILITY,
              NATIONAL_FACILITY)),
  FRJ(
      0x21,
      "facility reject",
      layout()
          .fixed(FACILITY)
          .variable(CAUSE)
          .optional(USER_TO_USER_INDICATORS, NATIONAL_FACILITY)),
  LPA(0x24, "loop back acknowledgement", layout(), Dialect.ITU),

  /** Its content, another message, is kept as octets. */
  PAM(0x28, "pass-along", Layout.OPAQUE),
  GRA(0x29, "circuit group reset acknowledgement", layout().variable(RANGE_AND_STATUS)),
  CQM(0x2A, "circuit group query", layout().variable(RANGE_AND_STATUS)),
  CQR(0x2B, "circuit group query response", layout().variable(RANGE_AND_STATUS, CIRCUIT_STATE)),
  CPG(0x2C, "call progress", layout().fixed(EVENT_INFORMATION).optional(OptionalParts.CPG)),
  USR(0x2D, "user-to-user information", layout().variable(USER_TO_USER).optional(ACCESS_TRANSPORT)),
  UCIC(0x2E, "unequipped CIC", layout()),
  CFN(0x2F, "confusion", layout().variable(CAUSE).optionalPart()),
  OLM(0x30, "overload", layout()),

  /** Its format is a national matter, so its content is kept as octets. */
  CRG(0x31, "charge information", Layout.OPAQUE),
  NRM(
      0x32,
      "network resource management",
      layout().optional(ECHO_CONTROL, MESSAGE_COMPATIBILITY, PARAMETER_COMPATIBILITY)),
  FAC(
      0x33,
      "facility",
      layout()
          .optional(
              SERVICE_ACTIVATION,
              REMOTE_OPERATIONS,
              CALL_TRANSFER_NUMBER,
              ACCESS_TRANSPORT,
              GENERIC_NOTIFICATION,
              GENERIC_NUMBER,
              MESSAGE_COMPATIBILITY,
              PARAMETER_COMPATIBILITY,
              END_OF_CALLER_CHARGING)),
  UPT(0x34, "user part test", layout().optional(MESSAGE_COMPATIBILITY, PARAMETER_COMPATIBILITY)),
  UPA(
      0x35,
      "user part available",
      layout().optional(MESSAGE_COMPATIBILITY, PARAMETER_COMPATIBILITY)),
  IDR(
      0x36,
      "identification request",
      layout().optional(MCID_REQUEST, MESSAGE_COMPATIBILITY, PARAMETER_COMPATIBILITY)),
  IRS(
      0x37,
      "identification response",
      layout()
          .optional(
              MCID_RESPONSE,
              CALLING_NUMBER,
              ACCESS_TRANSPORT,
              GENERIC_NUMBER,
              CHARGED_PARTY,
              MESSAGE_COMPATIBILITY,
              PARAMETER_COMPATIBILITY,
              EXCHANGE_TRUNK)),
  SGM(
      0x38,
      "segmentation",
      layout()
          .optional(
              ACCESS_TRANSPORT,
              USER_TO_USER,
              GENERIC_DIGITS,
              GENERIC_NOTIFICATION,
              GENERIC_NUMBER,
              MESSAGE_COMPATIBILITY)),
  LOP(
      0x40,
      "loop prevention",
      layout()
          .optional(
              LOOP_PREVENTION,
              CALL_TRANSFER_REFERENCE,
              MESSAGE_COMPATIBILITY,
              PARAMETER_COMPATIBILITY)),
  APM(
      0x41,
      "application transport",
      layout().optional(APPLICATION_TRANSPORT, MESSAGE_COMPATIBILITY, PARAMETER_COMPATIBILITY)),
  PRI(
      0x42,
      "pre-release information",
      layout()
          .optional(
              OPTIONAL_BACKWARD_CALL,
              OPTIONAL_FORWARD_CALL,
              APPLICATION_TRANSPORT,
              MESSAGE_COMPATIBILITY,
              PARAMETER_COMPATIBILITY)),
  SDM(
      0x43,
      "subsequent directory number",
      layout().optional(SUBSEQUENT_NUMBER, MESSAGE_COMPATIBILITY)),

  // T-ISUP (163 TR 75.98, Tables 101 to 107).
  FIN(
      0x23,
      "facility information",
      layout().fixed(FACILITY, FACILITY_INFORMATION).optional(NATIONAL_FACILITY_PROGRESS),
      Dialect.GERMAN),
  UIN(0x24, "user information", layout().variable(SPV_USER_INFORMATION), Dialect.GERMAN),
  CHGE(
      0xFA,
      "extended charging",
      layout()
          .optional(
              MESSAGE_COMPATIBILITY, PARAMETER_COMPATIBILITY, CHARGING_INFORMATION, CHARGE_BAND),
      Dialect.GERMAN),
  CHGEA(
      0xFB,
      "extended charging acknowledgement",
      layout()
          .optional(
              MESSAGE_COMPATIBILITY, PARAMETER_COMPATIBILITY, CHARGING_INFORMATION, CHARGE_BAND),
      Dialect.GERMAN),
  EHZA(
      0xFC,
      "calling party on-hook",
      layout().optional(CAUSE, MESSAGE_COMPATIBILITY, USER_TO_USER),
      Dialect.GERMAN),
  CHG(0xFD, "charging", layout().optional(CHARGE_BAND), Dialect.GERMAN),
  NANA(0xFF, "national message", layout().variable(NATIONAL_SIGNAL), Dialect.GERMAN),

  /**
   * Any other code: see {@link IsupMessage#typeCode}. If its octets read as an optional part, the
   * message has those parameters, and so its compatibility information can be found.
   */
  UNKNOWN(-1, "unknown message", layout().optional(MESSAGE_COMPATIBILITY, PARAMETER_COMPATIBILITY));

  private static final Map<Dialect, List<MessageType>> BY_CODE =
      Stream.of(Dialect.values()).collect(Collectors.toMap(dialect -> dialect, MessageType::index));

  private final int code;
  private final String text;
  private final Layout layout;
  private final List<Parameter<?>> mandatory;
  private final @Nullable Dialect only;

  MessageType(int code, String text, Layout layout) {
    this(code, text, layout, null);
  }

  MessageType(int code, String text, Layout layout, @Nullable Dialect only) {
    this.code = code;
    this.text = text;
    this.layout = layout;
    this.mandatory = Stream.concat(layout.fixed().stream(), layout.variable().stream()).toList();
    this.only = only;
  }

  /** The type octet; -1 for {@link #UNKNOWN}. */
  public int code() {
    return code;
  }

  /** The name in words, such as "initial address". */
  public String text() {
    return text;
  }

  public boolean isIn(Dialect dialect) {
    return only == null || only == dialect;
  }

  /** The fixed and then the variable mandatory parameters, in wire order. */
  public List<Parameter<?>> mandatory() {
    return mandatory;
  }

  /** The first of the mandatory parameters, which have no pointer and no length octet. */
  public List<Parameter<?>> fixed() {
    return layout.fixed();
  }

  public List<Parameter<?>> optional() {
    return layout.optional();
  }

  public boolean hasOptionalPart() {
    return layout.hasOptionalPart();
  }

  Layout parts() {
    return layout;
  }

  static MessageType of(Dialect dialect, int code) {
    return Objects.requireNonNull(BY_CODE.get(dialect))
        .get(Check.range("a message type", code, 0xFF));
  }

  private static List<MessageType> index(Dialect dialect) {
    List<MessageType> byCode = new ArrayList<>(Collections.nCopies(256, UNKNOWN));
    for (MessageType type : values()) {
      if (type != UNKNOWN && type.isIn(dialect)) {
        byCode.set(type.code, type);
      }
    }
    return byCode;
  }
}
