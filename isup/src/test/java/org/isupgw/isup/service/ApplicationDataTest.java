package org.isupgw.isup.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.FAC;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RawParameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** 163 TR 75.98 3.83 and Annex X, HIF-004 23. */
class ApplicationDataTest extends ServiceFlow {
  /** Of context 1, PSS1. Bit A of the instructions releases, bit B notifies. */
  private static RawParameter app(int instructions) {
    return raw(APPLICATION_TRANSPORT, "818" + instructions + "c0aabb");
  }

  @Test
  void withoutInstructionsItIsDroppedAndReportedOnce() {
    inService("de-t-isup");
    Party callee = isCalled(iam().with(app(0)));
    sends(IsupMessage.of(APM).with(app(0)));
    assertThat(callee.heard).singleElement().matches(iam -> !iam.has(APPLICATION_TRANSPORT));
    assertThat(log)
        .containsExactly(
            "exchange CIC 1, call from +4940555100 to +4930123456:"
                + " APM error at 2026-03-01T10:00:00.000Z, unidentified context 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-t-isup", "hu-n3"})
  void notificationGoesInAnApm(String profile) {
    inService(profile);
    Party caller = dials("30123456");
    sends(acm().with(app(2)));
    assertThat(hex(expects(APM), APPLICATION_TRANSPORT)).isEqualTo("8080c08181");
    assertThat(caller.types()).containsExactly(ACM);
  }

  @Test
  void releaseWithNotificationUsesPri() {
    inService("hu-n3");
    Party callee = isCalled(iam().with(app(3)));
    assertThat(hex(expects(PRI), APPLICATION_TRANSPORT)).isEqualTo("8080c08181");
    assertThat(expectsRelease(79).has(APPLICATION_TRANSPORT)).isFalse();
    assertThat(callee.heard).isEmpty();
  }

  @Test
  void tIsupPutsTheNotificationInTheRel() {
    inService("de-t-isup");
    dials("30123456");
    sends(acm(), IsupMessage.of(FAC).with(app(3)));
    assertThat(hex(expectsRelease(79), APPLICATION_TRANSPORT)).isEqualTo("8080c08181");
  }

  @Test
  void priAndNotificationsAreNeverAnswered() {
    inService("hu-n3");
    Party caller = dials("30123456");
    sends(acm(), IsupMessage.of(APM).with(raw(APPLICATION_TRANSPORT, "8083c08381")));
    sends(IsupMessage.of(PRI).with(app(3)));
    releases(rel(17));
    assertThat(caller.types()).containsExactly(ACM);
    assertThat(caller.cause()).isEqualTo(17);
    assertThat(log).anyMatch(line -> line.endsWith("the far end reports: unidentified context 3"));
  }
}
