package org.isupgw.isup;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.isupgw.isup.BearerCapability.Capability;
import org.isupgw.isup.BearerCapability.Layer1;
import org.isupgw.isup.ParameterCompatibility.Entry;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.isup.PartyNumber.Screening;

/** A value of every parameter, with the octets that its figure gives and some of its fields. */
record Sample<T>(Parameter<T> key, T value, Octets octets, List<String> fields) {
  private static final Indicators<ParameterCompatibility> DISCARD_IF_STUCK =
      ParameterCompatibility.EMPTY.with(
          ParameterCompatibility.PASS_ON_NOT_POSSIBLE,
          ParameterCompatibility.PassOnNotPossible.DISCARD_PARAMETER);

  static final List<Sample<?>> ALL =
      List.of(
          opaque(Parameters.CALL_REFERENCE, "010203 6400", "callIdentity=66051 pointCode=100"),
          row(Parameters.TRANSMISSION_MEDIUM, Medium.AUDIO_3_1_KHZ, "03", "medium=3"),
          row(
              Parameters.ACCESS_TRANSPORT,
              AccessTransport.EMPTY
                  .adding(Q931Element.HIGH_LAYER, HighLayer.of(HighLayer.Teleservice.FAX_GROUP_2_3))
                  .adding(Q931Element.CALLED_SUBADDRESS, Subaddress.ofText("42"))
                  .adding(
                      Q931Element.PROGRESS,
                      ProgressIndicator.of(
                          ProgressIndicator.Description.ORIGIN_NOT_ISDN, Location.PUBLIC_LOCAL))
                  .adding(
                      Q931Element.LOW_LAYER, BearerCapability.of(Capability.UNRESTRICTED_DIGITAL)),
              "1e028283 710480503432 7c028890 7d029184",
              "progress.location=2 progress.description=3 calledSubaddress.text=42 lowLayer.capability=8 highLayer.teleservice=4"),
          row(
              Parameters.CALLED_NUMBER,
              national("30123").withSt().withInternalBarred(true),
              "03 90 0321f3",
              "odd=0 natureOfAddress=3 internalBarred=1 plan=1 signals=30123F"),
          row(
              Parameters.SUBSEQUENT_NUMBER,
              PartyNumber.subsequent("4BC"),
              "80 b40c",
              "odd=1 signals=4BC"),
          row(
              Parameters.NATURE_OF_CONNECTION,
              NatureOfConnection.EMPTY
                  .with(NatureOfConnection.SATELLITES, 1)
                  .with(
                      NatureOfConnection.CONTINUITY_CHECK,
                      NatureOfConnection.ContinuityCheck.PREVIOUS_CIRCUIT)
                  .with(NatureOfConnection.ECHO_CONTROL_INCLUDED, true),
              "19",
              "satellites=1 continuityCheck=2"),
          row(
              Parameters.FORWARD_CALL,
              ForwardCall.EMPTY
                  .with(ForwardCall.INTERNATIONAL, true)
                  .with(ForwardCall.ISUP_ALL_THE_WAY, true)
                  .with(ForwardCall.ISUP_PREFERENCE, ForwardCall.IsupPreference.REQUIRED)
                  .with(ForwardCall.ISDN_ACCESS, true),
              "a101",
              "isupPreference=2 interworking=0"),
          row(
              Parameters.OPTIONAL_FORWARD_CALL,
              OptionalForwardCall.EMPTY
                  .with(
                      OptionalForwardCall.CUG_CALL,
                      OptionalForwardCall.CugCall.OUTGOING_ACCESS_ALLOWED)
                  .with(OptionalForwardCall.CONNECTED_LINE_REQUESTED, true),
              "82",
              "cugCall=2"),
          row(Parameters.CALLING_CATEGORY, Category.PAYPHONE, "0f", "category=15"),
          row(
              Parameters.CALLING_NUMBER,
              PartyNumber.of(NatureOfAddress.INTERNATIONAL, "49401")
                  .withIncomplete(true)
                  .withPresentation(Presentation.RESTRICTED)
                  .withScreening(Screening.USER_VERIFIED_PASSED),
              "84 95 940401",
              "incomplete=1 presentation=1 screening=1 signals=49401"),
          row(
              Parameters.REDIRECTING_NUMBER,
              national("89").withPresentation(Presentation.RESTRICTED),
              "03 14 98",
              "signals=89"),
          row(Parameters.REDIRECTION_NUMBER, national("691"), "83 10 9601", "signals=691"),
          opaque(Parameters.CONNECTION_REQUEST, "010203 6400 02 01", ""),
          row(
              Parameters.INFORMATION_REQUEST,
              InformationRequest.EMPTY
                  .with(InformationRequest.CALLING_ADDRESS, true)
                  .with(InformationRequest.MALICIOUS_CALL, true),
              "8100",
              ""),
          row(
              Parameters.INFORMATION,
              Information.EMPTY
                  .with(Information.CALLING_ADDRESS, Information.CallingAddress.INCLUDED)
                  .with(Information.CATEGORY_INCLUDED, true),
              "2300",
              ""),
          row(Parameters.CONTINUITY, true, "01", "successful=1"),
          row(
              Parameters.BACKWARD_CALL,
              BackwardCall.EMPTY
                  .with(BackwardCall.CHARGE, BackwardCall.Charge.CHARGE)
                  .with(BackwardCall.CALLED_STATUS, BackwardCall.CalledStatus.SUBSCRIBER_FREE)
                  .with(BackwardCall.CALLED_CATEGORY, BackwardCall.CalledCategory.ORDINARY)
                  .with(BackwardCall.ISUP_ALL_THE_WAY, true)
                  .with(BackwardCall.ISDN_ACCESS, true),
              "1614",
              "charge=2 calledStatus=1"),
          row(
              Parameters.CAUSE,
              Cause.of(CauseValue.PARAMETER_NOT_IMPLEMENTED, Location.BEYOND_INTERWORKING)
                  .withDiagnostics(Octets.of(0xF4)),
              "8a e3 f4",
              "location=10 value=99 diagnostics=f4 parameter=244"),
          row(
              Parameters.REDIRECTION_INFORMATION,
              RedirectionInformation.EMPTY
                  .with(
                      RedirectionInformation.REDIRECTING,
                      RedirectionInformation.Redirecting.DIVERTED)
                  .with(RedirectionInformation.ORIGINAL_REASON, RedirectionReason.USER_BUSY)
                  .with(RedirectionInformation.COUNTER, 2)
                  .with(RedirectionInformation.REASON, RedirectionReason.UNCONDITIONAL),
              "1332",
              "counter=2 reason=3"),
          row(Parameters.SUPERVISION_TYPE, SupervisionType.HARDWARE_FAILURE, "01", "type=1"),
          row(
              Parameters.RANGE_AND_STATUS,
              RangeAndStatus.of(8, offset -> offset == 1 || offset == 8),
              "08 0201",
              "range=8 status=0201"),
          row(Parameters.FACILITY, 2, "02", ""),
          row(
              Parameters.CUG_INTERLOCK,
              new CugInterlock("0490", 0x1234),
              "0490 1234",
              "networkIdentity=0490 code=4660"),
          row(
              Parameters.USER_SERVICE_INFORMATION,
              BearerCapability.of(Capability.AUDIO_3_1_KHZ, Layer1.G711_A_LAW),
              "9090a3",
              "capability=16 transferMode=0 transferRate=16 layer1=3"),
          row(Parameters.SIGNALLING_POINT_CODE, new PointCode(0x1234), "3412", "pointCode=4660"),
          opaque(Parameters.USER_TO_USER, "04 6869", "protocolDiscriminator=4 information=6869"),
          row(Parameters.CONNECTED_NUMBER, national("40"), "03 13 04", "signals=40"),
          row(Parameters.SUSPEND_RESUME, Initiator.NETWORK, "01", ""),
          row(
              Parameters.TRANSIT_NETWORK,
              TransitNetwork.national(1, "013"),
              "a1 1003",
              "type=2 plan=1 digits=013"),
          row(
              Parameters.EVENT_INFORMATION,
              EventInformation.of(EventInformation.Event.IN_BAND_INFORMATION),
              "03",
              "event=3"),
          opaque(Parameters.CIRCUIT_ASSIGNMENT_MAP, "02 03000000", ""),
          row(
              Parameters.CIRCUIT_STATE,
              List.of(
                  CircuitState.UNEQUIPPED,
                  CircuitState.EMPTY
                      .with(CircuitState.CALL, CircuitState.Call.IDLE)
                      .with(CircuitState.HARDWARE, CircuitState.Blocking.REMOTE)),
              "03 2c",
              "maintenance=3 call=3 hardware=2"),
          row(Parameters.CONGESTION_LEVEL, 2, "02", ""),
          row(Parameters.ORIGINAL_CALLED_NUMBER, national("221"), "83 10 2201", ""),
          row(
              Parameters.OPTIONAL_BACKWARD_CALL,
              OptionalBackwardCall.EMPTY
                  .with(OptionalBackwardCall.IN_BAND_INFORMATION, true)
                  .with(OptionalBackwardCall.SEGMENTATION, true),
              "05",
              ""),
          row(
              Parameters.USER_TO_USER_INDICATORS,
              UserToUserIndicators.EMPTY
                  .with(UserToUserIndicators.RESPONSE, true)
                  .with(UserToUserIndicators.DISCARDED_BY_NETWORK, true),
              "81",
              ""),
          row(Parameters.ORIGINATION_ISC_POINT_CODE, PointCode.parse("2-33-1"), "0911", ""),
          row(Parameters.GENERIC_NOTIFICATION, Notification.REMOTE_HOLD, "f9", "notification=121"),
          row(Parameters.CALL_HISTORY, 300, "012c", ""),
          row(Parameters.ACCESS_DELIVERY, true, "01", ""),
          opaque(Parameters.NETWORK_SPECIFIC_FACILITY, "00 01", ""),
          row(
              Parameters.USER_SERVICE_INFORMATION_PRIME,
              BearerCapability.of(Capability.DIGITAL_WITH_TONES, Layer1.G722),
              "9190a5",
              ""),
          row(Parameters.PROPAGATION_DELAY, 258, "0102", "milliseconds=258"),
          opaque(Parameters.REMOTE_OPERATIONS, "91 a106020101020101", ""),
          row(Parameters.SERVICE_ACTIVATION, List.of(1, 2), "0102", "featureCode=1 featureCode=2"),
          row(
              Parameters.USER_TELESERVICE,
              HighLayer.of(HighLayer.Teleservice.TELEPHONY),
              "9181",
              ""),
          row(Parameters.TRANSMISSION_MEDIUM_USED, Medium.SPEECH, "00", ""),
          row(
              Parameters.CALL_DIVERSION,
              CallDiversion.EMPTY
                  .with(
                      CallDiversion.NOTIFICATION_OPTION,
                      CallDiversion.NotificationOption.ALLOWED_WITH_NUMBER)
                  .with(CallDiversion.REASON, RedirectionReason.NO_REPLY),
              "12",
              ""),
          row(
              Parameters.ECHO_CONTROL,
              EchoControl.EMPTY
                  .with(EchoControl.OUTGOING_DEVICE, EchoControl.Device.INCLUDED)
                  .with(EchoControl.INCOMING_REQUEST, EchoControl.Request.ACTIVATE),
              "42",
              ""),
          row(
              Parameters.MESSAGE_COMPATIBILITY,
              MessageCompatibility.EMPTY
                  .with(MessageCompatibility.DISCARD_MESSAGE, true)
                  .with(
                      MessageCompatibility.PASS_ON_NOT_POSSIBLE,
                      MessageCompatibility.PassOnNotPossible.DISCARD_MESSAGE),
              "98",
              ""),
          row(
              Parameters.PARAMETER_COMPATIBILITY,
              new ParameterCompatibility(
                  List.of(
                      new Entry(0x3F, DISCARD_IF_STUCK),
                      new Entry(
                          0x3E,
                          DISCARD_IF_STUCK
                              .with(ParameterCompatibility.END_NODE, true)
                              .with(ParameterCompatibility.DISCARD_PARAMETER, true)
                              .with(
                                  ParameterCompatibility.BROADBAND,
                                  ParameterCompatibility.Broadband.DISCARD_PARAMETER)))),
              "3f c0 3e 5183",
              "parameter=63 parameter=62 broadband=3"),
          opaque(
              Parameters.MLPP_PRECEDENCE,
              "22 0490 000102",
              "lookForwardBusy=1 precedence=2 networkIdentity=0490 serviceDomain=258"),
          row(
              Parameters.MCID_REQUEST,
              McidRequest.EMPTY.with(McidRequest.REQUESTED, true),
              "01",
              ""),
          row(
              Parameters.MCID_RESPONSE,
              McidResponse.EMPTY.with(McidResponse.HOLD_PROVIDED, true),
              "02",
              ""),
          row(Parameters.HOP_COUNTER, 31, "1f", "count=31"),
          row(Parameters.TRANSMISSION_MEDIUM_PRIME, Medium.AUDIO_3_1_KHZ, "03", ""),
          row(
              Parameters.LOCATION_NUMBER,
              national("711").withInternalBarred(true),
              "83 93 1701",
              ""),
          row(Parameters.REDIRECTION_NUMBER_RESTRICTION, Presentation.RESTRICTED, "01", ""),
          row(Parameters.FREEPHONE, true, "01", ""),
          opaque(Parameters.GENERIC_REFERENCE, "010203", ""),
          row(Parameters.CALL_TRANSFER_REFERENCE, 200, "c8", ""),
          row(
              Parameters.LOOP_PREVENTION,
              LoopPrevention.EMPTY
                  .with(LoopPrevention.RESPONSE, true)
                  .with(LoopPrevention.RESULT, LoopPrevention.Result.SIMULTANEOUS_TRANSFER),
              "05",
              ""),
          row(Parameters.CALL_TRANSFER_NUMBER, national("511"), "83 13 1501", ""),
          row(Parameters.CCSS, true, "01", ""),
          opaque(Parameters.FORWARD_GVNS, "01 21 01 43 11 03 65", ""),
          opaque(Parameters.BACKWARD_GVNS, "81", ""),
          opaque(Parameters.REDIRECT_CAPABILITY, "81", ""),
          row(Parameters.NETWORK_MANAGEMENT_CONTROLS, true, "81", ""),
          opaque(Parameters.CORRELATION_ID, "002143", ""),
          opaque(Parameters.SCF_ID, "0102", ""),
          row(Parameters.DIVERSION_TREATMENT, Treatment.Diversion.NOT_ALLOWED, "82", ""),
          row(Parameters.CALLED_IN_NUMBER, national("8001"), "03 10 0810", ""),
          row(Parameters.OFFERING_TREATMENT, Treatment.Offering.NOT_ALLOWED, "81", ""),
          opaque(Parameters.CHARGED_PARTY, "1234", ""),
          row(Parameters.CONFERENCE_TREATMENT, Treatment.Conference.REJECT, "82", ""),
          row(Parameters.DISPLAY, "Hi\n", "48690a", "text=Hi."),
          row(
              Parameters.UID_ACTION,
              UserDialogue.EMPTY.with(UserDialogue.THROUGH_CONNECTION, true),
              "81",
              ""),
          row(
              Parameters.UID_CAPABILITY,
              UserDialogue.EMPTY.with(UserDialogue.STOP_T9, true),
              "82",
              ""),
          row(Parameters.REDIRECT_COUNTER, 3, "03", ""),
          row(
              Parameters.APPLICATION_TRANSPORT,
              new ApplicationTransport(1, false, true, true, 0, OptionalInt.of(5), Octets.of(0)),
              "81 82 40 85 00",
              "context=1 releaseCall=0 sendNotification=1 newSequence=1 segmentsToFollow=0 localReference=5 information=00"),
          row(Parameters.COLLECT_CALL_REQUEST, true, "01", ""),
          row(Parameters.CCNR_POSSIBLE, true, "01", ""),
          opaque(Parameters.CALLING_GEODETIC_LOCATION, "03 80 4ab1c2 098765", ""),
          opaque(Parameters.FORWARD_CAT, "81", ""),
          opaque(Parameters.BACKWARD_CAT, "81", ""),
          opaque(Parameters.AUTOMATIC_REROUTING, "81", ""),
          opaque(Parameters.IEPS_CALL_INFORMATION, "0194 01", ""),
          opaque(Parameters.VED_INFORMATION, "81", ""),
          row(
              Parameters.GENERIC_NUMBER,
              national("301").withScreening(Screening.USER_NOT_VERIFIED),
              "06 83 10 0301",
              "qualifier=6 odd=1 screening=0 signals=301"),
          opaque(Parameters.GENERIC_DIGITS, "21 2103", "encoding=1 type=1 digits=123"),
          row(Parameters.FACILITY_INFORMATION, true, "01", ""),
          row(
              Parameters.BUSINESS_GROUP,
              German.BusinessGroup.EMPTY
                  .with(German.BusinessGroup.ATTENDANT, true)
                  .with(German.BusinessGroup.GROUP, 0x010203)
                  .with(German.BusinessGroup.SUBGROUP, 0x0405)
                  .with(German.BusinessGroup.LINE_PRIVILEGES, 2),
              "40 010203 0405 02",
              "group=66051"),
          row(Parameters.END_OF_CALLER_CHARGING, 1, "01", ""),
          opaque(Parameters.CARRIER_SELECTION, "01", ""),
          row(
              Parameters.QUERY_ON_RELEASE,
              German.QueryOnRelease.EMPTY
                  .with(
                      German.QueryOnRelease.REROUTING,
                      German.QueryOnRelease.Rerouting.RETURN_CAUSE_1)
                  .with(German.QueryOnRelease.QUERY, German.QueryOnRelease.Query.ALLOWED)
                  .with(
                      German.QueryOnRelease.DATABASE,
                      German.QueryOnRelease.Database.ALREADY_QUERIED),
              "a6",
              ""),
          opaque(Parameters.IN_CONTAINER, "0102", ""),
          row(Parameters.NATIONAL_CCNR_POSSIBLE, true, "01", ""),
          row(
              Parameters.ORIGINATING_CUSTOMER,
              new German.Customer(
                  German.CustomerRouting.EMPTY.with(German.CustomerRouting.NATIONAL_CARRIER, true),
                  128,
                  3),
              "88 0081 83",
              "nationalCarrier=1 customer=128 serviceType=3"),
          opaque(Parameters.SPV_USER_INFORMATION, "0102", ""),
          row(Parameters.DUAL_HOMING, true, "81", ""),
          row(
              Parameters.EXCHANGE_TRUNK,
              new German.ExchangeTrunk(new PointCode(0x1234), "A-7"),
              "3412 412d37",
              "pointCode=4660 trunk=A-7"),
          row(Parameters.SPV, German.Spv.EMPTY.with(German.Spv.DEACTIVATE, true), "02", ""),
          row(
              Parameters.SSP,
              German.Ssp.EMPTY
                  .with(German.Ssp.SUPPRESS_DIVERSION, true)
                  .with(German.Ssp.SERVICE_TYPE, 5),
              "8485",
              ""),
          row(
              Parameters.CHARGING_INFORMATION,
              German.Charging.EMPTY
                  .with(German.Charging.SEQUENCE, 3)
                  .with(German.Charging.RESULT, German.Charging.Result.ZONE_CHANGED),
              "8381",
              ""),
          row(Parameters.PRIORITY_CLASS, true, "01", ""),
          row(
              Parameters.NATIONAL_CALL,
              GermanFf.Call.EMPTY
                  .with(GermanFf.Call.CATEGORY, GermanFf.NationalCategory.ISDN_1TR6)
                  .with(GermanFf.Call.ZONED, true)
                  .with(GermanFf.Call.SERVICE, 1)
                  .with(GermanFf.Call.ADDITIONAL_INFORMATION, 2),
              "0a 08 0102",
              "category=10"),
          row(Parameters.CHARGE_BAND, 17, "11", "band=17"),
          row(
              Parameters.NATIONAL_ANSWER,
              GermanFf.Answer.EMPTY
                  .with(GermanFf.Answer.SERVICE_VALID, true)
                  .with(GermanFf.Answer.SERVICE, 7),
              "20 00 0700",
              ""),
          row(
              Parameters.NATIONAL_FACILITY,
              GermanFf.Facility.EMPTY.with(GermanFf.Facility.CODE, 7),
              "07",
              ""),
          row(
              Parameters.NATIONAL_FACILITY_PROGRESS,
              GermanFf.FacilityProgress.EMPTY.with(GermanFf.FacilityProgress.PROGRESS, 9),
              "0009",
              ""),
          row(
              Parameters.NATIONAL_SIGNAL,
              GermanFf.Signal.EMPTY
                  .with(GermanFf.Signal.TYPE, GermanFf.SignalType.STI)
                  .with(GermanFf.Signal.PULSES, 34),
              "2e22",
              "type=46 pulses=34"));

  private static <T> Sample<T> row(Parameter<T> key, T value, String hex, String fields) {
    return new Sample<>(
        key, value, Octets.parse(hex), fields.isEmpty() ? List.of() : List.of(fields.split(" ")));
  }

  private static Sample<Octets> opaque(Parameter<Octets> key, String hex, String fields) {
    return row(key, Octets.parse(hex), hex, fields);
  }

  private static PartyNumber national(String digits) {
    return PartyNumber.of(NatureOfAddress.NATIONAL, digits);
  }

  static Sample<?> of(Parameter<?> key) {
    return ALL.stream().filter(sample -> sample.key == key).findFirst().orElseThrow();
  }

  /** A message with every parameter that its row lists and the dialect knows. */
  static IsupMessage full(MessageType type, Dialect dialect) {
    return IsupMessage.of(type)
        .withParameters(
            Stream.concat(type.mandatory().stream(), type.optional().stream())
                .filter(key -> dialect.parameter(type, key.code()).isPresent())
                .map(key -> of(key).encoded())
                .toList());
  }

  /** The types of a dialect whose structure is known. */
  static List<MessageType> types(Dialect dialect) {
    return Stream.of(MessageType.values())
        .filter(type -> type.isIn(dialect) && type != MessageType.UNKNOWN && !type.parts().opaque())
        .toList();
  }

  /** Each field as its name, "=" and its number or text. */
  static List<String> listing(Parameter<?> key, Octets content) {
    return key.fields(content).stream()
        .map(
            field ->
                field.name()
                    + "="
                    + (field.number().isPresent() ? field.number().getAsInt() : field.meaning()))
        .toList();
  }

  RawParameter encoded() {
    return key.encode(value);
  }

  @Override
  public String toString() {
    return key.name();
  }
}
