package org.isupgw.isup;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that the codec knows, one a row, by code. Each is the key to its value in an
 * {@link IsupMessage}.
 */
public final class Parameters {
  /** The German code whose layout depends on the message that carries it. */
  static final int BY_MESSAGE = 0xFF;

  private static final List<Parameter<?>> ALL = new ArrayList<>();
  private static final Map<Integer, Parameter<?>> BY_CODE = new HashMap<>();
  private static final Set<Integer> GERMAN_CODES = new HashSet<>();

  public static final Parameter<Medium> TRANSMISSION_MEDIUM =
      row(0x02, "transmissionMedium", Formats.MEDIUM);
  public static final Parameter<PartyNumber> CALLED_NUMBER =
      row(0x04, "calledNumber", NumberFormat.CALLED);
  public static final Parameter<PartyNumber> SUBSEQUENT_NUMBER =
      row(0x05, "subsequentNumber", NumberFormat.SUBSEQUENT);
  public static final Parameter<Indicators<NatureOfConnection>> NATURE_OF_CONNECTION =
      row(0x06, "natureOfConnection", Format.of(NatureOfConnection.EMPTY));
  public static final Parameter<Indicators<ForwardCall>> FORWARD_CALL =
      row(0x07, "forwardCall", Format.of(ForwardCall.EMPTY));
  public static final Parameter<Indicators<OptionalForwardCall>> OPTIONAL_FORWARD_CALL =
      row(0x08, "optionalForwardCall", Format.of(OptionalForwardCall.EMPTY));
  public static final Parameter<Category> CALLING_CATEGORY =
      row(0x09, "callingCategory", Formats.CATEGORY);
  public static final Parameter<PartyNumber> CALLING_NUMBER =
      row(0x0A, "callingNumber", NumberFormat.CALLING);
  public static final Parameter<PartyNumber> REDIRECTING_NUMBER =
      row(0x0B, "redirectingNumber", NumberFormat.REDIRECTING);
  public static final Parameter<PartyNumber> REDIRECTION_NUMBER =
      row(0x0C, "redirectionNumber", NumberFormat.CALLED);
  public static final Parameter<Indicators<InformationRequest>> INFORMATION_REQUEST =
      row(0x0E, "informationRequest", Format.of(InformationRequest.EMPTY));
  public static final Parameter<Indicators<Information>> INFORMATION =
      row(0x0F, "information", Format.of(Information.EMPTY));

  /** True if the check succeeded. */
  public static final Parameter<Boolean> CONTINUITY =
      row(0x10, "continuity", Format.flag("successful", "00"));

  public static final Parameter<Indicators<BackwardCall>> BACKWARD_CALL =
      row(0x11, "backwardCall", Format.of(BackwardCall.EMPTY));
  public static final Parameter<Cause> CAUSE = row(0x12, "cause", Cause.FORMAT);
  public static final Parameter<Indicators<RedirectionInformation>> REDIRECTION_INFORMATION =
      row(0x13, "redirectionInformation", Format.of(RedirectionInformation.EMPTY));
  public static final Parameter<SupervisionType> SUPERVISION_TYPE =
      row(0x15, "supervisionType", Format.choice("type", "00", "BA", SupervisionType.class));
  public static final Parameter<RangeAndStatus> RANGE_AND_STATUS =
      row(0x16, "rangeAndStatus", RangeAndStatus.FORMAT);

  /** The facility indicator: 2 is the user-to-user service. */
  public static final Parameter<Integer> FACILITY = row(0x18, "facility", Formats.FACILITY);

  public static final Parameter<PointCode> SIGNALLING_POINT_CODE =
      row(0x1E, "signallingPointCode", Formats.POINT_CODE);

  /** The protocol discriminator, then the user's octets. */
  public static final Parameter<Octets> USER_TO_USER = row(0x20, "userToUser", Format.OPAQUE);

  public static final Parameter<PartyNumber> CONNECTED_NUMBER =
      row(0x21, "connectedNumber", NumberFormat.CONNECTED);
  public static final Parameter<Initiator> SUSPEND_RESUME =
      row(0x22, "suspendResume", Format.choice("initiator", "00", "A", Initiator.class));
  public static final Parameter<Indicators<EventInformation>> EVENT_INFORMATION =
      row(0x24, "eventInformation", Format.of(EventInformation.EMPTY));
  public static final Parameter<Octets> CIRCUIT_STATE = row(0x26, "circuitState", Format.OPAQUE);

  /** The automatic congestion level, 1 or 2. */
  public static final Parameter<Integer> CONGESTION_LEVEL =
      row(0x27, "congestionLevel", Format.number("level", "00", Span.octets(1, 1)));

  public static final Parameter<PartyNumber> ORIGINAL_CALLED_NUMBER =
      row(0x28, "originalCalledNumber", NumberFormat.REDIRECTING);
  public static final Parameter<Indicators<OptionalBackwardCall>> OPTIONAL_BACKWARD_CALL =
      row(0x29, "optionalBackwardCall", Format.of(OptionalBackwardCall.EMPTY));
  public static final Parameter<Notification> GENERIC_NOTIFICATION =
      row(0x2C, "genericNotification", Formats.NOTIFICATION);

  /** In milliseconds. */
  public static final Parameter<Integer> PROPAGATION_DELAY =
      row(0x31, "propagationDelay", Formats.DELAY);

  public static final Parameter<Medium> TRANSMISSION_MEDIUM_USED =
      row(0x35, "transmissionMediumUsed", Formats.MEDIUM);
  public static final Parameter<Indicators<CallDiversion>> CALL_DIVERSION =
      row(0x36, "callDiversion", Format.of(CallDiversion.EMPTY));
  public static final Parameter<Indicators<MessageCompatibility>> MESSAGE_COMPATIBILITY =
      row(0x38, "messageCompatibility", Format.of(MessageCompatibility.EMPTY));
  public static final Parameter<ParameterCompatibility> PARAMETER_COMPATIBILITY =
      row(0x39, "parameterCompatibility", ParameterCompatibility.FORMAT);
  public static final Parameter<Indicators<McidRequest>> MCID_REQUEST =
      row(0x3B, "mcidRequest", Format.of(McidRequest.EMPTY));
  public static final Parameter<Indicators<McidResponse>> MCID_RESPONSE =
      row(0x3C, "mcidResponse", Format.of(McidResponse.EMPTY));
  public static final Parameter<Integer> HOP_COUNTER =
      row(0x3D, "hopCounter", Format.number("count", "00", Span.letters("EDCBA")));
  public static final Parameter<Medium> TRANSMISSION_MEDIUM_PRIME =
      row(0x3E, "transmissionMediumPrime", Formats.MEDIUM);
  public static final Parameter<PartyNumber> LOCATION_NUMBER =
      row(0x3F, "locationNumber", NumberFormat.LOCATION);
  public static final Parameter<PartyNumber> CALL_TRANSFER_NUMBER =
      row(0x45, "callTransferNumber", NumberFormat.CONNECTED);
  public static final Parameter<PartyNumber> CALLED_IN_NUMBER =
      row(0x6F, "calledInNumber", NumberFormat.REDIRECTING);
  public static final Parameter<PartyNumber> GENERIC_NUMBER =
      row(0xC0, "genericNumber", NumberFormat.GENERIC);

  // T-ISUP (163 TR 75.98, 3.100 to 3.125): known only in the German dialect.

  /** True if the called party is free. */
  public static final Parameter<Boolean> FACILITY_INFORMATION =
      german(0x19, "facilityInformation", Format.flag("calledPartyFree", "00"));

  /** NP.TTZ. */
  public static final Parameter<Octets> SPV_USER_INFORMATION =
      german(0xF7, "spvUserInformation", Format.OPAQUE);

  /** NP.FF in CHG, CHGE and CHGEA: 0 is free of charge, 1 one meter pulse, any other a band. */
  public static final Parameter<Integer> CHARGE_BAND =
      german(0xFF, "chargeBand", Format.number("band", "00", Span.octets(1, 1)));

  /** NP.FF in NANA. */
  public static final Parameter<Octets> NATIONAL_SIGNAL =
      german(0xFF, "nationalSignal", Format.OPAQUE);

  private Parameters() {}

  /** Every parameter above, in that order. */
  public static List<Parameter<?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  /** The parameter with this {@linkplain Parameter#name name}. */
  public static Optional<Parameter<?>> named(String name) {
    return ALL.stream().filter(parameter -> parameter.name().equals(name)).findFirst();
  }

  /** The parameter that has this code in every message. */
  static @Nullable Parameter<?> withCode(int code) {
    return code == BY_MESSAGE ? null : BY_CODE.get(code);
  }

  static boolean isGerman(int code) {
    return GERMAN_CODES.contains(code);
  }

  private static <T> Parameter<T> row(int code, String name, Format<T> format) {
    Parameter<T> parameter = new Parameter<>(code, name, format);
    ALL.add(parameter);
    BY_CODE.put(code, parameter);
    return parameter;
  }

  private static <T> Parameter<T> german(int code, String name, Format<T> format) {
    GERMAN_CODES.add(code);
    return row(code, name, format);
  }
}
