package org.isupgw.isup.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.QUERY_ON_RELEASE;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;

import java.util.List;
import java.util.Map;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** 163 TR 75.98 6.11 and HIF-004 26. */
class PortabilityTest extends ServiceFlow {
  private static final NatureOfAddress CONCATENATED = new NatureOfAddress(8);

  @BeforeEach
  void table() {
    ported = Map.of("30123456", "D123", "30999", "456", "12345678", "916001");
  }

  private static IsupMessage unallocated(String qor) {
    return qor.isEmpty() ? rel(1) : rel(1).with(raw(QUERY_ON_RELEASE, qor));
  }

  @ParameterizedTest
  @CsvSource({"30123456, '', D123, D123", "30123456, 90, D123, D123", "30999, 90, 456, D456"})
  void cause1HasThePortedNumberRoutedAnew(String number, String qor, String found, String marked) {
    inService("de-t-isup");
    Party caller = starts(iam(number));
    assertThat(hex(expects(IAM), QUERY_ON_RELEASE)).isEqualTo("8a");
    releases(unallocated(qor));
    assertThat(caller.cause()).isEqualTo(1);
    assertThat(caller.chain.onward()).isEqualTo(new Onward.Ported(found, marked));
  }

  @Test
  void secondCause1GoesBackAsQueried() {
    inService("de-t-isup");
    detours.add(Detour.QUERY);
    Party caller = starts(iam("D12330123456"));
    assertThat(hex(expects(IAM), QUERY_ON_RELEASE)).isEqualTo("8a");
    releases(unallocated("90"));
    assertThat(hex(caller.release.rel(), QUERY_ON_RELEASE)).isEqualTo("a0");
    assertThat(lookUps).isEmpty();
  }

  @Test
  void numberThatIsNotPortedGoesBackAsQueried() {
    inService("de-t-isup");
    Party caller = dials("30777");
    releases(rel(1));
    assertThat(hex(caller.release.rel(), QUERY_ON_RELEASE)).isEqualTo("a0");
    assertThat(caller.release.why()).contains("not in the portability file");
  }

  @Test
  void nobodyQueriesAfterAQueryOrForAnotherCauseOrAfterAcm() {
    inService("de-t-isup");
    dials("30123456");
    releases(unallocated("a0"));
    dials("30123456");
    releases(rel(17));
    dials("30123456");
    sends(acm());
    releases(rel(1));
    assertThat(lookUps).isEmpty();
  }

  @Test
  void whenAnEarlierNodeQueriesWeOnlyRelay() {
    inService("de-t-isup");
    Party caller = starts(iam().with(raw(QUERY_ON_RELEASE, "89")));
    assertThat(hex(expects(IAM), QUERY_ON_RELEASE)).isEqualTo("89");
    releases(unallocated("90"));
    assertThat(hex(caller.release.rel(), QUERY_ON_RELEASE)).isEqualTo("90");
    assertThat(lookUps).isEmpty();
  }

  @Test
  void withoutAFileNoQueryIsOffered() {
    ported = null;
    inService("de-t-isup");
    Party caller = starts(iam());
    assertThat(expects(IAM).has(QUERY_ON_RELEASE)).isFalse();
    releases(rel(1));
    assertThat(caller.cause()).isEqualTo(1);
  }

  @Test
  void foreignAndAlreadyPortedNumbersAreLeftAlone() {
    inService("de-t-isup");
    for (PartyNumber called :
        List.of(PartyNumber.of(NatureOfAddress.INTERNATIONAL, "30123456"), national("D12330999"))) {
      starts(iam().with(CALLED_NUMBER, called));
      assertThat(expects(IAM).get(CALLED_NUMBER).orElseThrow().digits()).isEqualTo(called.digits());
      releases(rel(1));
    }
    assertThat(lookUps).isEmpty();
  }

  @Test
  void queryUsesTheDigitsOfLaterSams() {
    inService("de-t-isup");
    Party caller = starts(iam().with(CALLED_NUMBER, national("307")));
    expects(IAM);
    caller.chain.send(IsupMessage.of(SAM).with(SUBSEQUENT_NUMBER, PartyNumber.subsequent("77F")));
    expects(SAM);
    releases(rel(1));
    assertThat(lookUps).containsExactly("30777");
  }

  @ParameterizedTest
  @CsvSource({"8a, 1, 90", "85, 1, 90", "'', 1, ''", "8a, 17, ''"})
  void asDestinationWeSayThatNobodyHasQueried(String qor, int cause, String returned) {
    inService("de-t-isup");
    IsupMessage iam = qor.isEmpty() ? iam() : iam().with(raw(QUERY_ON_RELEASE, qor));
    isCalled(iam).chain.release(rel(cause), true);
    assertThat(hex(expectsRelease(cause), QUERY_ON_RELEASE)).isEqualTo(returned);
  }

  @Test
  void incomingHexDStaysInTheNumber() {
    inService("de-t-isup");
    Party callee = isCalled(iam("D12330123456"));
    assertThat(callee.heard.get(0).get(CALLED_NUMBER)).contains(national("D12330123456F"));
    assertThat(callee.facts()).containsEntry("routingNumber", "D123");
  }

  @Test
  void hungarianQueryIsOnCause14WithNoForwardIndication() {
    inService("hu-n3");
    dials("12345678");
    releases(rel(1));
    assertThat(lookUps).isEmpty();
    Party caller = starts(iam("12345678"));
    assertThat(expects(IAM).has(QUERY_ON_RELEASE)).isFalse();
    releases(rel(14));
    assertThat(caller.chain.onward()).isEqualTo(new Onward.Ported("916001", "916001"));

    detours.add(Detour.QUERY);
    Party again =
        starts(iam().with(CALLED_NUMBER, PartyNumber.of(CONCATENATED, "91600112345678F")));
    expects(IAM);
    releases(rel(14));
    assertThat(again.cause()).isEqualTo(1);
  }

  @Test
  void natureOfAddress8IsSplit() {
    inService("hu-n3");
    Party callee =
        isCalled(iam().with(CALLED_NUMBER, PartyNumber.of(CONCATENATED, "91600112345678F")));
    assertThat(callee.heard.get(0).get(CALLED_NUMBER)).contains(national("12345678F"));
    assertThat(callee.facts()).containsEntry("routingNumber", "916001");
  }

  @Test
  void routingNumberAloneIsIncomplete() {
    inService("hu-n3");
    Party callee = isCalled(iam().with(CALLED_NUMBER, PartyNumber.of(CONCATENATED, "916001F")));
    expectsRelease(28);
    assertThat(callee.heard).isEmpty();
  }
}
