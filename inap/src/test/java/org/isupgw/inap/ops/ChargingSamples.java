package org.isupgw.inap.ops;

import static org.isupgw.inap.ops.Samples.sample;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import org.isupgw.inap.ops.ApplyCharging.AtExpiry;
import org.isupgw.inap.ops.RequestNotificationChargingEvent.ChargingEvent;
import org.isupgw.inap.ops.Samples.Sample;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;

/** The {@link Samples} of the charging operations. */
public final class ChargingSamples {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private ChargingSamples() {}

  public static List<Sample> all() {
    return List.of(
        sample(
            35,
            ApplyCharging.of(MINUTE, AtExpiry.RELEASE_PHASE_2)
                .withWarning(ApplyCharging.USUAL_WARNING),
            "30{80{a0{80{0258} a1{01{ff}}}}}",
            "aChBillingChargingCharacteristics=a00980020258a1030101ff"),
        sample(
            35,
            ApplyCharging.of(MINUTE, AtExpiry.RELEASE)
                .withTariffSwitch(Duration.ofSeconds(25))
                .withWarning(ApplyCharging.USUAL_WARNING)
                .withParty(LegId.CALLED),
            "30{80{a0{80{0258} 81{ff} 82{19} 83{ff}}} a2{80{02}}}",
            "aChBillingChargingCharacteristics=a00d800202588101ff8201198301ff sendingSideID=02"),
        sample(
            35,
            ApplyCharging.of(MINUTE, AtExpiry.REPORT).withWarning(Duration.ofSeconds(10)),
            "30{80{a0{80{0258} a3{a1{80{0a} a1{}}}}}}",
            "aChBillingChargingCharacteristics=a00d80020258a307a10580010aa100"),
        sample(
            36,
            new ApplyChargingReport(
                LegId.CALLING, new ApplyChargingReport.SinceAnswer(MINUTE), false, true),
            "04{a0{a0{81{01}} a1{80{0258}} 82{00} 83{}}}",
            "ApplyChargingReportArg=a010a003810101a104800202588201008300"),
        sample(
            36,
            new ApplyChargingReport(
                LegId.CALLED,
                new ApplyChargingReport.SinceSwitch(Duration.ofSeconds(40), Duration.ofSeconds(20)),
                true,
                false),
            "04{a0{a0{81{02}} a1{a1{80{0190} 81{00c8}}}}}",
            "ApplyChargingReportArg=a011a003810102a10aa10880020190810200c8"),
        sample(
            45,
            CallInformationRequest.all(LegId.CALLED),
            "30{a0{0a{00} 0a{01} 0a{02} 0a{03} 0a{1e}} a3{80{02}}}",
            "RequestedInformationType=0,1,2,3,30 sendingSideID=02"),
        sample(
            44,
            new CallInformationReport(
                List.of(
                    new CallInformationReport.AttemptTime(Duration.ofSeconds(200)),
                    new CallInformationReport.StopTime(LocalDateTime.of(2026, 3, 1, 10, 0, 17)),
                    new CallInformationReport.ConnectedTime(Duration.ofMillis(12_300)),
                    new CallInformationReport.CalledAddress(
                        PartyNumber.of(NatureOfAddress.NATIONAL, "4055")),
                    new CallInformationReport.ReleaseCause(
                        Cause.of(CauseValue.NORMAL_CLEARING, Location.USER))),
                Octets.of(1, 2),
                LegId.CALLED),
            "30{a0{30{80{00} a1{80{00c8}}} 30{80{01} a1{81{623010010071}}} 30{80{02} a1{82{7b}}}"
                + " 30{80{03} a1{83{0603130455}}} 30{80{1e} a1{9e{8090}}}} 81{0102} a3{81{02}}}",
            "requestedInformationType=0,1,2,3,30 callAttemptElapsedTimeValue=200"
                + " callStopTimeValue=623010010071 callConnectedElapsedTimeValue=123"
                + " calledAddressValue=0603130455 releaseCauseValue=8090 correlationID=0102"
                + " receivingSideID=02"),
        sample(
            46,
            new SendChargingInformation(BackwardCall.Charge.CHARGE, 200, null, LegId.CALLING),
            "30{80{80{02} 81{c8}} a1{80{01}}}",
            "sCIBillingChargingCharacteristics=8001028101c8 sendingSideID=01"),
        sample(
            25,
            new RequestNotificationChargingEvent(
                List.of(new ChargingEvent(Octets.of(7), MonitorMode.TRANSPARENT))),
            "30{30{80{07} 81{02}}}",
            "eventTypeCharging=07 monitorMode=2"),
        sample(53, Cancel.ALL_REQUESTS, "81{}", "allRequests_element=1"),
        sample(53, new Cancel(5), "80{05}", "invokeID=5"));
  }
}
