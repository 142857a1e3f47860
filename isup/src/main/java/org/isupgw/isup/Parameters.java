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

  public static final Parameter<Octets> CALL_REFERENCE =
      row(0x01, "callReference", Formats.CALL_REFERENCE);
  public static final Parameter<Medium> TRANSMISSION_MEDIUM =
      row(0x02, "transmissionMedium", Formats.MEDIUM);
  public static final Parameter<AccessTransport> ACCESS_TRANSPORT =
      row(0x03, "accessTransport", AccessTransport.FORMAT);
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
  public static final Parameter<Octets> CONNECTION_REQUEST =
      row(0x0D, "connectionRequest", Format.OPAQUE);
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

  public static final Parameter<CugInterlock> CUG_INTERLOCK =
      row(0x1A, "cugInterlock", CugInterlock.FORMAT);
  public static final Parameter<BearerCapability> USER_SERVICE_INFORMATION =
      row(0x1D, "userServiceInformation", BearerCapability.FORMAT);
  public static final Parameter<PointCode> SIGNALLING_POINT_CODE =
      row(0x1E, "signallingPointCode", Formats.POINT_CODE);

  /** The protocol discriminator, then the user's octets. */
  public static final Parameter<Octets> USER_TO_USER =
      row(0x20, "userToUser", Formats.USER_TO_USER);

  public static final Parameter<PartyNumber> CONNECTED_NUMBER =
      row(0x21, "connectedNumber", NumberFormat.CONNECTED);
  public static final Parameter<Initiator> SUSPEND_RESUME =
      row(0x22, "suspendResume", Format.choice("initiator", "00", "A", Initiator.class));
  public static final Parameter<TransitNetwork> TRANSIT_NETWORK =
      row(0x23, "transitNetwork", TransitNetwork.FORMAT);
  public static final Parameter<Indicators<EventInformation>> EVENT_INFORMATION =
      row(0x24, "eventInformation", Format.of(EventInformation.EMPTY));
  public static final Parameter<Octets> CIRCUIT_ASSIGNMENT_MAP =
      row(0x25, "circuitAssignmentMap", Format.OPAQUE);

  /** One entry for each circuit of the range. */
  public static final Parameter<List<Indicators<CircuitState>>> CIRCUIT_STATE =
      row(0x26, "circuitState", Formats.eachOctet(Format.of(CircuitState.EMPTY)));

  /** The automatic congestion level, 1 or 2. */
  public static final Parameter<Integer> CONGESTION_LEVEL =
      row(0x27, "congestionLevel", Format.number("level", "00", Span.octets(1, 1)));

  public static final Parameter<PartyNumber> ORIGINAL_CALLED_NUMBER =
      row(0x28, "originalCalledNumber", NumberFormat.REDIRECTING);
  public static final Parameter<Indicators<OptionalBackwardCall>> OPTIONAL_BACKWARD_CALL =
      row(0x29, "optionalBackwardCall", Format.of(OptionalBackwardCall.EMPTY));
  public static final Parameter<Indicators<UserToUserIndicators>> USER_TO_USER_INDICATORS =
      row(0x2A, "userToUserIndicators", Format.of(UserToUserIndicators.EMPTY));
  public static final Parameter<PointCode> ORIGINATION_ISC_POINT_CODE =
      row(0x2B, "originationIscPointCode", Formats.POINT_CODE);
  public static final Parameter<Notification> GENERIC_NOTIFICATION =
      row(0x2C, "genericNotification", Formats.NOTIFICATION);

  /** The propagation delay of the whole call, in milliseconds. */
  public static final Parameter<Integer> CALL_HISTORY = row(0x2D, "callHistory", Formats.DELAY);

  /** True if no set-up message was generated at the called access. */
  public static final Parameter<Boolean> ACCESS_DELIVERY =
      row(0x2E, "accessDelivery", Format.flag("noSetupGenerated", "00"));

  public static final Parameter<Octets> NETWORK_SPECIFIC_FACILITY =
      row(0x2F, "networkSpecificFacility", Format.OPAQUE);
  public static final Parameter<BearerCapability> USER_SERVICE_INFORMATION_PRIME =
      row(0x30, "userServiceInformationPrime", BearerCapability.FORMAT);

  /** In milliseconds. */
  public static final Parameter<Integer> PROPAGATION_DELAY =
      row(0x31, "propagationDelay", Formats.DELAY);

  public static final Parameter<Octets> REMOTE_OPERATIONS =
      row(0x32, "remoteOperations", Format.OPAQUE);

  /** Feature codes: 1 is call transfer. */
  public static final Parameter<List<Integer>> SERVICE_ACTIVATION =
      row(0x33, "serviceActivation", Formats.FEATURE_CODES);

  public static final Parameter<Indicators<HighLayer>> USER_TELESERVICE =
      row(0x34, "userTeleservice", Format.of(HighLayer.EMPTY));
  public static final Parameter<Medium> TRANSMISSION_MEDIUM_USED =
      row(0x35, "transmissionMediumUsed", Formats.MEDIUM);
  public static final Parameter<Indicators<CallDiversion>> CALL_DIVERSION =
      row(0x36, "callDiversion", Format.of(CallDiversion.EMPTY));
  public static final Parameter<Indicators<EchoControl>> ECHO_CONTROL =
      row(0x37, "echoControl", Format.of(EchoControl.EMPTY));
  public static final Parameter<Indicators<MessageCompatibility>> MESSAGE_COMPATIBILITY =
      row(0x38, "messageCompatibility", Format.of(MessageCompatibility.EMPTY));
  public static final Parameter<ParameterCompatibility> PARAMETER_COMPATIBILITY =
      row(0x39, "parameterCompatibility", ParameterCompatibility.FORMAT);
  public static final Parameter<Octets> MLPP_PRECEDENCE =
      row(0x3A, "mlppPrecedence", Formats.MLPP_PRECEDENCE);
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
  public static final Parameter<PartyNumber.Presentation> REDIRECTION_NUMBER_RESTRICTION =
      row(
          0x40,
          "redirectionNumberRestriction",
          Format.choice("presentation", "00", "BA", PartyNumber.Presentation.class));
  public static final Parameter<Boolean> FREEPHONE =
      row(0x41, "freephone", Format.flag("freephoneCall", "00"));
  public static final Parameter<Octets> GENERIC_REFERENCE =
      row(0x42, "genericReference", Format.OPAQUE);
  public static final Parameter<Integer> CALL_TRANSFER_REFERENCE =
      row(0x43, "callTransferReference", Format.number("identity", "00", Span.octets(1, 1)));
  public static final Parameter<Indicators<LoopPrevention>> LOOP_PREVENTION =
      row(0x44, "loopPrevention", Format.of(LoopPrevention.EMPTY));
  public static final Parameter<PartyNumber> CALL_TRANSFER_NUMBER =
      row(0x45, "callTransferNumber", NumberFormat.CONNECTED);

  /** The CCBS parameter of ETSI ISUP version 2: true for a call completion call. */
  public static final Parameter<Boolean> CCSS = row(0x4B, "ccss", Format.flag("ccssCall", "00"));

  public static final Parameter<Octets> FORWARD_GVNS = row(0x4C, "forwardGvns", Format.OPAQUE);
  public static final Parameter<Octets> BACKWARD_GVNS = row(0x4D, "backwardGvns", Format.OPAQUE);
  public static final Parameter<Octets> REDIRECT_CAPABILITY =
      row(0x4E, "redirectCapability", Format.OPAQUE);

  /** True for a call under temporary alternative routing. */
  public static final Parameter<Boolean> NETWORK_MANAGEMENT_CONTROLS =
      row(0x5B, "networkManagementControls", Format.flag("temporaryAlternativeRouting", "80"));

  public static final Parameter<Octets> CORRELATION_ID = row(0x65, "correlationId", Format.OPAQUE);
  public static final Parameter<Octets> SCF_ID = row(0x66, "scfId", Format.OPAQUE);
  public static final Parameter<Treatment.Diversion> DIVERSION_TREATMENT =
      row(
          0x6E,
          "diversionTreatment",
          Format.choice("diversion", "80", "BA", Treatment.Diversion.class));
  public static final Parameter<PartyNumber> CALLED_IN_NUMBER =
      row(0x6F, "calledInNumber", NumberFormat.REDIRECTING);
  public static final Parameter<Treatment.Offering> OFFERING_TREATMENT =
      row(
          0x70,
          "offeringTreatment",
          Format.choice("offering", "80", "BA", Treatment.Offering.class));
  public static final Parameter<Octets> CHARGED_PARTY = row(0x71, "chargedParty", Format.OPAQUE);
  public static final Parameter<Treatment.Conference> CONFERENCE_TREATMENT =
      row(
          0x72,
          "conferenceTreatment",
          Format.choice("conference", "80", "BA", Treatment.Conference.class));

  /** One character an octet, as in ISO 8859-1. */
  public static final Parameter<String> DISPLAY = row(0x73, "display", Formats.TEXT);

  public static final Parameter<Indicators<UserDialogue>> UID_ACTION =
      row(0x74, "uidAction", Format.of(UserDialogue.EMPTY));
  public static final Parameter<Indicators<UserDialogue>> UID_CAPABILITY =
      row(0x75, "uidCapability", Format.of(UserDialogue.EMPTY));
  public static final Parameter<Integer> REDIRECT_COUNTER =
      row(0x77, "redirectCounter", Format.number("count", "00", Span.letters("EDCBA")));
  public static final Parameter<ApplicationTransport> APPLICATION_TRANSPORT =
      row(0x78, "applicationTransport", ApplicationTransport.FORMAT);
  public static final Parameter<Boolean> COLLECT_CALL_REQUEST =
      row(0x79, "collectCallRequest", Format.flag("requested", "00"));
  public static final Parameter<Boolean> CCNR_POSSIBLE =
      row(0x7A, "ccnrPossible", Format.flag("possible", "00"));
  public static final Parameter<Octets> CALLING_GEODETIC_LOCATION =
      row(0x81, "callingGeodeticLocation", Format.OPAQUE);
  public static final Parameter<Octets> FORWARD_CAT = row(0x8E, "forwardCat", Format.OPAQUE);
  public static final Parameter<Octets> BACKWARD_CAT = row(0x8F, "backwardCat", Format.OPAQUE);
  public static final Parameter<Octets> AUTOMATIC_REROUTING =
      row(0x96, "automaticRerouting", Format.OPAQUE);
  public static final Parameter<Octets> IEPS_CALL_INFORMATION =
      row(0xA6, "iepsCallInformation", Format.OPAQUE);
  public static final Parameter<Octets> VED_INFORMATION =
      row(0xA8, "vedInformation", Format.OPAQUE);
  public static final Parameter<PartyNumber> GENERIC_NUMBER =
      row(0xC0, "genericNumber", NumberFormat.GENERIC);
  public static final Parameter<Octets> GENERIC_DIGITS =
      row(0xC1, "genericDigits", Formats.GENERIC_DIGITS);

  // T-ISUP (163 TR 75.98, 3.100 to 3.125): known only in the German dialect.

  /** True if the called party is free. */
  public static final Parameter<Boolean> FACILITY_INFORMATION =
      german(0x19, "facilityInformation", Format.flag("calledPartyFree", "00"));

  public static final Parameter<Indicators<German.BusinessGroup>> BUSINESS_GROUP =
      german(0xC6, "businessGroup", Format.of(German.BusinessGroup.EMPTY));

  /** NP.EA-T: 1 means that charging has ended. */
  public static final Parameter<Integer> END_OF_CALLER_CHARGING =
      german(0xED, "endOfCallerCharging", Format.number("indicator", "00", Span.octets(1, 1)));

  /** NP.CSP: the code is reserved and has no format. */
  public static final Parameter<Octets> CARRIER_SELECTION =
      german(0xF0, "carrierSelection", Format.OPAQUE);

  public static final Parameter<Indicators<German.QueryOnRelease>> QUERY_ON_RELEASE =
      german(0xF1, "queryOnRelease", Format.of(German.QueryOnRelease.EMPTY));
  public static final Parameter<Octets> IN_CONTAINER = german(0xF2, "inContainer", Format.OPAQUE);
  public static final Parameter<Boolean> NATIONAL_CCNR_POSSIBLE =
      german(0xF4, "nationalCcnrPossible", Format.flag("possible", "00"));
  public static final Parameter<German.Customer> ORIGINATING_CUSTOMER =
      german(0xF5, "originatingCustomer", German.Customer.FORMAT);

  /** NP.TTZ. */
  public static final Parameter<Octets> SPV_USER_INFORMATION =
      german(0xF7, "spvUserInformation", Format.OPAQUE);

  public static final Parameter<Boolean> DUAL_HOMING =
      german(0xF8, "dualHoming", Format.flag("dualHoming", "80"));
  public static final Parameter<German.ExchangeTrunk> EXCHANGE_TRUNK =
      german(0xF9, "exchangeTrunk", German.ExchangeTrunk.FORMAT);
  public static final Parameter<Indicators<German.Spv>> SPV =
      german(0xFA, "spv", Format.of(German.Spv.EMPTY));
  public static final Parameter<Indicators<German.Ssp>> SSP =
      german(0xFC, "ssp", Format.of(German.Ssp.EMPTY));
  public static final Parameter<Indicators<German.Charging>> CHARGING_INFORMATION =
      german(0xFD, "chargingInformation", Format.of(German.Charging.EMPTY));

  /** NP.FE: true if the caller has priority in a disaster. */
  public static final Parameter<Boolean> PRIORITY_CLASS =
      german(0xFE, "priorityClass", Format.flag("disasterPriority", "00"));

  // T-ISUP's NP.FF. Each of these keys fits only the messages whose row lists it.

  public static final Parameter<Indicators<GermanFf.Call>> NATIONAL_CALL =
      german(0xFF, "nationalCall", Format.of(GermanFf.Call.EMPTY));

  /** 0 is free of charge, 1 one meter pulse, any other a band. */
  public static final Parameter<Integer> CHARGE_BAND =
      german(0xFF, "chargeBand", Formats.CHARGE_BAND);

  public static final Parameter<Indicators<GermanFf.Answer>> NATIONAL_ANSWER =
      german(0xFF, "nationalAnswer", Format.of(GermanFf.Answer.EMPTY));
  public static final Parameter<Indicators<GermanFf.Facility>> NATIONAL_FACILITY =
      german(0xFF, "nationalFacility", Format.of(GermanFf.Facility.EMPTY));
  public static final Parameter<Indicators<GermanFf.FacilityProgress>> NATIONAL_FACILITY_PROGRESS =
      german(0xFF, "nationalFacilityProgress", Format.of(GermanFf.FacilityProgress.EMPTY));
  public static final Parameter<Indicators<GermanFf.Signal>> NATIONAL_SIGNAL =
      german(0xFF, "nationalSignal", Format.of(GermanFf.Signal.EMPTY));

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

  /** What to call a code when the dialect is not known. */
  static String nameOf(int code) {
    Parameter<?> known = isGerman(code) ? null : withCode(code);
    return known != null ? known.name() : "parameter 0x" + Octets.of(code);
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
