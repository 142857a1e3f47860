package org.isupgw.isup.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.CHARGING_INFORMATION;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.isupgw.isup.German;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.ServiceOptions;
import org.junit.jupiter.api.Test;

/** 163 TR 75.98 2.1.9. */
class ChargingTest extends ServiceFlow {
  private static IsupMessage chg(int band) {
    return IsupMessage.of(CHG).with(CHARGE_BAND, band);
  }

  private static IsupMessage chge(int band, int sequence) {
    return IsupMessage.of(CHGE)
        .with(CHARGE_BAND, band)
        .with(CHARGING_INFORMATION, German.Charging.EMPTY.with(German.Charging.SEQUENCE, sequence));
  }

  @Test
  void onlyTheFirstChgCounts() {
    inService("de-t-isup");
    Party caller = starts(iam());
    assertThat(hex(expects(IAM), NATIONAL_CALL)).isEqualTo("00000000");
    sends(chg(7), chg(8), acm(), anm());
    assertThat(caller.facts()).containsEntry("chargeBand", "7").containsEntry("chargeBands", "1");
    assertThat(caller.types()).containsExactly(ACM, ANM);
  }

  @Test
  void chgAfterAnswerIsIgnored() {
    inService("de-t-isup");
    Party caller = dials("30123456");
    sends(acm(), anm(), chg(7));
    assertThat(caller.facts()).isEmpty();
  }

  @Test
  void zonedCallSaysSoAndDiscardsChgButNotChge() {
    inService("de-t-isup", p -> p.set(ServiceOptions.ZONED_DESTINATIONS, List.of("+4930")));
    Party caller = starts(iam());
    assertThat(hex(expects(IAM), NATIONAL_CALL)).isEqualTo("00080000");
    sends(chg(7));
    assertThat(caller.facts()).isEmpty();
    sends(chge(9, 0));
    assertThat(hex(expects(CHGEA), CHARGING_INFORMATION)).isEqualTo("8081");
    starts(iam("89123456"));
    assertThat(hex(expects(IAM), NATIONAL_CALL)).isEqualTo("00000000");
  }

  @Test
  void eachChgeIsAcknowledgedAndRecordedWithItsTime() {
    inService("de-t-isup");
    Party caller = dials("9001234");
    sends(chge(0, 0), chg(3), acm(), anm());
    assertThat(hex(expects(CHGEA), CHARGE_BAND)).isEqualTo("00");
    clock.advance(Duration.ofMillis(61_500));
    sends(chge(200, 127));
    IsupMessage chgea = expects(CHGEA);
    assertThat(hex(chgea, CHARGING_INFORMATION)).isEqualTo("ff81");
    assertThat(hex(chgea, CHARGE_BAND)).isEqualTo("c8");
    assertThat(caller.facts())
        .isEqualTo(
            Map.of(
                "chargeBand", "200",
                "chargeBands", "2",
                "chargeBand1", "0 2026-03-01T10:00:00.000Z",
                "chargeBand2", "200 2026-03-01T10:01:01.500Z"));
  }

  @Test
  void destinationThatIsNotAuthorisedIsToldSo() {
    inService("de-t-isup", p -> p.set(ServiceOptions.CHARGING_DESTINATIONS, List.of("+49900")));
    Party caller = dials("30123456");
    sends(chge(9, 5));
    assertThat(hex(expects(CHGEA), CHARGING_INFORMATION)).isEqualTo("8582");
    assertThat(caller.facts()).isEqualTo(Map.of("chargeBandsRefused", "1"));
    dials("9001234");
    sends(chge(9, 5));
    assertThat(hex(expects(CHGEA), CHARGING_INFORMATION)).isEqualTo("8581");
  }

  @Test
  void chgeWithoutABandOrFromTheCallerChangesNothing() {
    inService("de-t-isup");
    isCalled(iam());
    sends(chge(9, 1));
    assertThat(hex(expects(CHGEA), CHARGING_INFORMATION)).isEqualTo("8182");
    dials("9001234");
    sends(chge(9, 2).without(CHARGE_BAND));
    assertThat(hex(expects(CHGEA), CHARGING_INFORMATION)).isEqualTo("8282");
  }

  @Test
  void bandsWithoutEndKeepTheRecordSmallAndTheLatestInIt() {
    inService("de-t-isup");
    Party caller = dials("9001234");
    for (int band = 1; band <= 200; band++) {
      sends(chge(band, band % 128));
      expects(CHGEA);
    }
    assertThat(caller.facts())
        .hasSize(34)
        .containsEntry("chargeBands", "200")
        .containsEntry("chargeBand31", "31 2026-03-01T10:00:00.000Z")
        .containsEntry("chargeBand32", "200 2026-03-01T10:00:00.000Z");
  }

  @Test
  void answerWithoutARequiredBandClearsWith31() {
    inService("de-t-isup", p -> p.set(ServiceOptions.REQUIRES_CHARGE_BAND, true));
    Party caller = dials("30123456");
    sends(acm(), anm());
    expectsRelease(31);
    assertThat(caller.types()).containsExactly(ACM);
    assertThat(caller.cause()).isEqualTo(31);
    Party charged = dials("30123456");
    sends(chg(0), acm(), anm());
    Party emergency = dials("112");
    sends(acm(), anm());
    assertThat(List.of(charged, emergency)).allMatch(party -> party.types().contains(ANM));
  }
}
