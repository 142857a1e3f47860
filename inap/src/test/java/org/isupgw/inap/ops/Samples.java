package org.isupgw.inap.ops;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.isupgw.inap.ops.ActivateServiceFiltering.After;
import org.isupgw.inap.ops.ActivateServiceFiltering.At;
import org.isupgw.inap.ops.ActivateServiceFiltering.CallTreatment;
import org.isupgw.inap.ops.ActivateServiceFiltering.Interval;
import org.isupgw.inap.ops.ActivateServiceFiltering.NumberOfCalls;
import org.isupgw.isup.BearerCapability;
import org.isupgw.isup.Category;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.HighLayer;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.Location;
import org.isupgw.isup.Medium;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.RedirectionInformation;

/**
 * Every operation, with every field and alternative that can be sent. The octets are worked out
 * from the ASN.1 and Q.763, and the fields are what tshark has to make of them.
 */
public final class Samples {
  private static final PartyNumber FREEPHONE = PartyNumber.of(NatureOfAddress.NATIONAL, "8001234");
  private static final PartyNumber TARGET = PartyNumber.of(NatureOfAddress.INTERNATIONAL, "493011");
  private static final PartyNumber OTHER = PartyNumber.of(NatureOfAddress.NATIONAL, "4055");
  private static final PartyNumber CALLER =
      PartyNumber.of(NatureOfAddress.NATIONAL, "8977")
          .withPresentation(PartyNumber.Presentation.RESTRICTED);
  private static final Cause BUSY = Cause.of(CauseValue.USER_BUSY, Location.USER);
  private static final Indicators<RedirectionInformation> DIVERTED =
      Parameters.REDIRECTION_INFORMATION.decode(Octets.of(0x13, 0x21)).orElseThrow();
  private static final Octets INTERACTIONS = Octets.of(0xAA, 0xBB);
  private static final InformationToSend TONE =
      new InformationToSend.Tone(2, Duration.ofSeconds(5));

  /**
   * One operation.
   *
   * @param hex its argument, or "" if it has none
   * @param fields as {@code name=value}, where a name is INAP's unless it begins with a protocol
   */
  public record Sample(int opcode, Operation operation, String hex, List<String> fields) {
    @Override
    public String toString() {
      return operation.toString();
    }
  }

  private Samples() {}

  public static List<Sample> all() {
    return Stream.of(calls(), events(), resources(), gaps(), filters(), ChargingSamples.all())
        .flatMap(List::stream)
        .toList();
  }

  private static List<Sample> calls() {
    return List.of(
        sample(
            0,
            InitialDP.of(10)
                .withCalledNumber(FREEPHONE)
                .withCallingNumber(CALLER)
                .withCategory(Category.PAYPHONE)
                .withGapEncountered(InitialDP.GapEncountered.SCP_OVERLOAD)
                .withLocationNumber(OTHER)
                .withOriginalCalledNumber(TARGET)
                .withHighLayer(HighLayer.of(HighLayer.Teleservice.FAX_GROUP_2_3))
                .withServiceInteractions(INTERACTIONS)
                .withAdditionalCallingNumber(OTHER)
                .withForwardCall(
                    ForwardCall.EMPTY
                        .with(ForwardCall.ISUP_ALL_THE_WAY, true)
                        .with(ForwardCall.ISDN_ACCESS, true))
                .withBearerCapability(new BearerCapability(Octets.of(0x80, 0x90, 0xA3)))
                .withDetectionPoint(DetectionPoint.ANALYSED_INFORMATION)
                .withRedirectingNumber(OTHER)
                .withRedirection(DIVERTED),
            "30{80{0a} 82{831008103204} 83{03179877} 85{0f} 87{02} 8a{03130455} 8c{0410940311}"
                + " 97{9184} 98{aabb} 99{0603130455} 9a{2001} bb{80{8090a3}} 9c{03} 9d{03100455} 9e{1321}}",
            "serviceKey=10 e164.called_party_number.digits=8001234 e164.calling_party_number.digits=8977"
                + " callingPartysCategory=15 cGEncountered=2 locationNumber=03130455"
                + " isup.original_called_number=493011 highLayerCompatibility=9184"
                + " serviceInteractionIndicators=aabb additionalCallingPartyNumber=0603130455"
                + " forwardCallIndicators=2001 bearerCap=8090a3 eventTypeBCSM=3"
                + " isup.redirecting=4055 isup.redirection_counter=1"),
        sample(
            0,
            InitialDP.of(Integer.MAX_VALUE).withMedium(Medium.AUDIO_3_1_KHZ),
            "30{80{7fffffff} bb{81{03}}}",
            "serviceKey=2147483647 tmr=03"),
        sample(
            20,
            Connect.to(TARGET)
                .withDestinations(List.of(TARGET, OTHER))
                .withCorrelationId(GenericDigits.of("123"))
                .withCutAndPaste(3)
                .withOriginalCalledNumber(FREEPHONE)
                .withScfId(Octets.of(1, 2))
                .withServiceInteractions(INTERACTIONS)
                .withCallingNumber(CALLER)
                // In Connect, tshark 4.0 misreads every category but 0: the octet 0a as 5.
                .withCategory(Category.UNKNOWN)
                .withRedirectingNumber(OTHER)
                .withRedirection(DIVERTED),
            "30{a0{04{0410940311} 04{03100455}} 82{202103} 83{03} 86{831008103204} 88{0102}"
                + " 9a{aabb} 9b{03179877} 9c{00} 9d{03100455} 9e{1321}}",
            "e164.called_party_number.digits=493011,4055 correlationID=202103 cutAndPaste=3"
                + " isup.original_called_number=8001234 scfID=0102 serviceInteractionIndicators=aabb"
                + " e164.calling_party_number.digits=8977 callingPartysCategory=0"
                + " isup.redirecting=4055 isup.redirection_counter=1"),
        sample(
            32,
            new InitiateCallAttempt(List.of(TARGET), INTERACTIONS, CALLER),
            "30{a0{04{0410940311}} 9d{aabb} 9e{03179877}}",
            "e164.called_party_number.digits=493011 serviceInteractionIndicators=aabb"
                + " e164.calling_party_number.digits=8977"),
        sample(22, new ReleaseCall(BUSY), "04{8091}", "cause_indicator=17"),
        sample(27, new CollectInformation(), "30{}", "CollectInformationArg_element=1"),
        sample(31, new Continue(), "", ""),
        sample(55, new ActivityTest(), "", ""),
        sample(33, new ResetTimer(Duration.ofSeconds(200)), "30{81{00c8}}", "timervalue=200"),
        sample(
            34,
            new FurnishChargingInformation(Octets.of(1, 2, 3)),
            "04{010203}",
            "FurnishChargingInformationArg=010203"));
  }

  private static List<Sample> events() {
    return List.of(
        sample(
            23,
            RequestReportBCSMEvent.of(
                BcsmEvent.interrupted(DetectionPoint.COLLECTED_INFO).withNumberOfDigits(200),
                BcsmEvent.notified(DetectionPoint.O_NO_ANSWER)
                    .withLeg(LegId.CALLED)
                    .withApplicationTimer(Duration.ofSeconds(20)),
                BcsmEvent.of(DetectionPoint.T_DISCONNECT, MonitorMode.TRANSPARENT)
                    .withLeg(LegId.CALLING)),
            "30{a0{30{80{02} 81{00} be{80{00c8}}} 30{80{06} 81{01} a2{80{02}} be{81{14}}}"
                + " 30{80{11} 81{02} a2{80{01}}}}}",
            "eventTypeBCSM=2,6,17 monitorMode=0,1,2 sendingSideID=02,01 numberOfDigits=200 applicationTimer=20"),
        sample(
            24,
            report(2).withCalledNumber(OTHER),
            "30{80{02} a2{a0{80{03100455}}}}",
            "eventTypeBCSM=2 eventSpecificInformationBCSM=0 e164.called_party_number.digits=4055"),
        sample(
            24,
            report(3).withCalledNumber(OTHER),
            "30{80{03} a2{a1{80{03100455}}}}",
            "eventTypeBCSM=3 eventSpecificInformationBCSM=1 e164.called_party_number.digits=4055"),
        sample(
            24,
            report(4).withCause(BUSY),
            "30{80{04} a2{a2{80{8091}}}}",
            "eventSpecificInformationBCSM=2 failureCause=8091"),
        sample(
            24,
            report(5).withCause(BUSY).withLeg(LegId.CALLED),
            "30{80{05} a2{a3{80{8091}}} a3{81{02}}}",
            "eventSpecificInformationBCSM=3 busyCause=8091 receivingSideID=02"),
        sample(
            24,
            report(9).withCause(BUSY),
            "30{80{09} a2{a7{80{8091}}}}",
            "eventSpecificInformationBCSM=7 releaseCause=8091"),
        sample(
            24,
            report(13).withCause(BUSY),
            "30{80{0d} a2{a8{80{8091}}}}",
            "eventSpecificInformationBCSM=8 busyCause=8091"),
        sample(
            24,
            report(17).withCause(BUSY),
            "30{80{11} a2{ac{80{8091}}}}",
            "eventSpecificInformationBCSM=12 releaseCause=8091"),
        sample(
            24,
            EventReportBCSM.of(DetectionPoint.O_ANSWER, MonitorMode.NOTIFY_AND_CONTINUE),
            "30{80{07} a4{80{01}}}",
            "eventTypeBCSM=7 messageType=1"));
  }

  private static List<Sample> resources() {
    CollectedDigits digits =
        new CollectedDigits(
            2,
            6,
            "#",
            "**",
            "9",
            Duration.ofSeconds(7),
            Duration.ofSeconds(4),
            CollectedDigits.ErrorTreatment.REPEAT_PROMPT,
            false,
            true,
            true);
    MessageId.Part price =
        new MessageId.Part(MessageId.PartKind.PRICE, Octets.of(0, 0, 0x21, 0x05));
    return List.of(
        sample(19, ConnectToResource.LOCAL, "30{83{}}", "resourceAddress=3"),
        sample(
            19,
            new ConnectToResource(OTHER, INTERACTIONS),
            "30{80{03100455} 9e{aabb}}",
            "ipRoutingAddress=03100455 serviceInteractionIndicators=aabb"),
        sample(18, new DisconnectForwardConnection(), "", ""),
        sample(
            17,
            new EstablishTemporaryConnection(
                OTHER, GenericDigits.of("12"), Octets.of(9), INTERACTIONS),
            "30{80{0603130455} 81{0021} 83{09} 9e{aabb}}",
            "assistingSSPIPRoutingAddress=0603130455 correlationID=0021 scfID=09 serviceInteractionIndicators=aabb"),
        sample(
            16,
            AssistRequestInstructions.ofGenericDigits(GenericDigits.of("123")),
            "30{80{0682132103}}",
            "correlationID=0682132103"),
        sample(
            47,
            new PlayAnnouncement(
                new InformationToSend.Inband(
                    new MessageId.Elementary(List.of(300)),
                    3,
                    Duration.ofSeconds(30),
                    Duration.ofSeconds(2)),
                false,
                false),
            "30{a0{a0{a0{80{012c}} 81{03} 82{1e} 83{02}}} 81{00} 82{00}}",
            "elementaryMessageID=300 numberOfRepetitions=3 inbandInfo.duration=30"
                + " inbandInfo.interval=2"
                + " disconnectFromIPForbidden=0 requestAnnouncementComplete=0"),
        sample(
            47,
            play(new MessageId.Elementary(List.of(1, 2))),
            "30{a0{a0{a0{bd{02{01} 02{02}}}}}}",
            "Integer4=1,2"),
        sample(
            47,
            play(new MessageId.Text("Hi", Octets.of(7))),
            "30{a0{a0{a0{a1{80{4869} 81{07}}}}}}",
            "messageContent=Hi attributes=07"),
        sample(
            47,
            play(new MessageId.Variable(4, List.of(price))),
            "30{a0{a0{a0{be{80{04} a1{84{00002105}}}}}}}",
            "elementaryMessageID=4 price=00002105"),
        sample(
            47, PlayAnnouncement.of(TONE), "30{a0{a1{80{02} 81{05}}}}", "toneID=2 tone.duration=5"),
        sample(
            47,
            PlayAnnouncement.of(new InformationToSend.Display("Hi")),
            "30{a0{82{4869}}}",
            "displayInformation=Hi"),
        sample(
            49, new SpecializedResourceReport(), "05{}", "SpecializedResourceReportArg_element=1"),
        sample(
            48,
            new PromptAndCollectUserInformation(digits, false, TONE),
            "30{a0{a0{80{02} 81{06} 82{0c} 83{0b0b} 84{09} 85{07} 86{04} 87{02} 88{00} 89{ff} 8a{ff}}}"
                + " 81{00} a2{a1{80{02} 81{05}}}}",
            "minimumNbOfDigits=2 maximumNbOfDigits=6 endOfReplyDigit=0c cancelDigit=0b0b startDigit=09"
                + " firstDigitTimeOut=7 interDigitTimeOut=4 errorTreatment=2 interruptableAnnInd=0"
                + " voiceInformation=1 voiceBack=1 disconnectFromIPForbidden=0 toneID=2"),
        sample(
            48,
            PromptAndCollectUserInformation.of(CollectedDigits.of(1, 4), null),
            "30{a0{a0{81{04}}}}",
            "maximumNbOfDigits=4"),
        sample(
            48,
            new PromptAndCollectUserInformation(null, true, null),
            "30{a0{81{ff}}}",
            "iA5Information=1"));
  }

  private static List<Sample> gaps() {
    return List.of(
        sample(
            41,
            CallGap.of(Criteria.ofCalled(OTHER), 60, 1000)
                .withControlType(CallGap.ControlType.MANUALLY_INITIATED)
                .withTreatment(TONE, BUSY),
            "30{a0{80{0603130455}} a1{80{3c} 81{03e8}} 82{01} a3{a2{a0{a1{80{02} 81{05}}} 81{8091}}}}",
            "calledAddressValue=0603130455 duration=60 tone.duration=5 gapInterval=1000 controlType=1 gapTreatment=2 toneID=2 releaseCause=8091"),
        sample(
            41,
            CallGap.of(Criteria.ofService(10), -2, -1).withTreatment(null, BUSY),
            "30{a0{a2{80{0a}}} a1{80{fe} 81{ff}} a3{81{8091}}}",
            "gapOnService_element=1 serviceKey=10 duration=-2 gapInterval=-1 gapTreatment=1 releaseCause=8091"),
        sample(
            41,
            CallGap.of(Criteria.ofCalledAndService(OTHER, 10), 0, 0).withTreatment(TONE, null),
            "30{a0{bd{80{0603130455} 81{0a}}} a1{80{00} 81{00}} a3{a0{a1{80{02} 81{05}}}}}",
            "calledAddressValue=0603130455 serviceKey=10 gapTreatment=0 toneID=2"),
        sample(
            41,
            CallGap.of(Criteria.ofCallingAndService(OTHER, 10, OTHER), 1, 1),
            "30{a0{be{80{0603130455} 81{0a} 82{03130455}}} a1{80{01} 81{01}}}",
            "callingAddressValue=0603130455 serviceKey=10 locationNumber=03130455"));
  }

  private static List<Sample> filters() {
    LocalDateTime time = LocalDateTime.of(2031, 9, 30, 12, 15, 1);
    PartyNumber digits = PartyNumber.of(NatureOfAddress.UNKNOWN, "123");
    return List.of(
        sample(
            42,
            new ActivateServiceFiltering(
                new CallTreatment(Octets.of(1), TONE, 10, BUSY),
                new Interval(30),
                new At(time.plusHours(1)),
                new Criteria(OTHER, 10, OTHER, OTHER),
                time),
            "30{a0{80{01} a1{a1{80{02} 81{05}}} 82{0a} 83{8091}} a1{80{1e}} a2{81{139003315110}}"
                + " a3{be{80{0603130455} 81{0a} 82{0603130455} 83{03130455}}} 84{139003215110}}",
            "sFBillingChargingCharacteristics=01 toneID=2 maximumNumberOfCounters=10 releaseCause=8091"
                + " filteringCharacteristics.interval=30"
                + " stopTime=139003315110 calledAddressValue=0603130455 serviceKey=10"
                + " callingAddressValue=0603130455 locationNumber=03130455 startTime=139003215110"),
        sample(
            42,
            new ActivateServiceFiltering(
                new CallTreatment(Octets.of(0), null, null, null),
                new NumberOfCalls(5),
                new After(600),
                Criteria.ofCalled(digits),
                null),
            "30{a0{80{00}} a1{81{05}} a2{80{0258}} a3{80{202103}}}",
            "numberOfCalls=5 duration=600 dialledNumber=202103"),
        sample(
            43,
            new ServiceFilteringResponse(
                List.of(
                    new ServiceFilteringResponse.Count(0, 7),
                    new ServiceFilteringResponse.Count(99, 300)),
                Criteria.ofService(10),
                true),
            "30{a0{30{80{00} 81{07}} 30{80{63} 81{012c}}} a1{82{0a}} 83{01}}",
            "counterID=0,99 counterValue=7,300 serviceKey=10 responseCondition=1"),
        sample(
            43,
            new ServiceFilteringResponse(List.of(), Criteria.ofCalling(digits), null),
            "30{a0{} a1{81{202103}}}",
            "countersValue=0 callingLineID=202103"));
  }

  private static EventReportBCSM report(int point) {
    return EventReportBCSM.of(DetectionPoint.of(point).orElseThrow(), MonitorMode.INTERRUPTED);
  }

  private static PlayAnnouncement play(MessageId message) {
    return PlayAnnouncement.of(new InformationToSend.Inband(message, null, null, null));
  }

  static Sample sample(int opcode, Operation operation, String hex, String fields) {
    return new Sample(
        opcode, operation, hex, fields.isEmpty() ? List.of() : List.of(fields.split(" ", -1)));
  }
}
