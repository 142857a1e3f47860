package org.isupgw.isup.circuit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.cics;
import static org.isupgw.isup.circuit.Messages.gra;
import static org.isupgw.isup.circuit.Messages.hardware;

import java.util.List;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.IsupTimer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** 163 TR 75.98 8.1. */
class AvailabilityTest extends CallFlow {
  @BeforeEach
  void alarmAtHalf() {
    inService(profile("itu").derive("half").set(CallOptions.UNAVAILABLE_ALARM, 50).build());
  }

  private List<String> alarms() {
    return exchange.notices.stream()
        .filter(notice -> notice.kind() == Notice.Kind.CIRCUITS_UNAVAILABLE)
        .map(notice -> notice.status() + " " + notice.text())
        .toList();
  }

  private static String alarm(String status, int circuits) {
    return status + " trunk group exchange has " + circuits + " of 4 circuits out of service";
  }

  @Test
  void blocksOfBothEndsCountAndCallsDoNot() {
    answeredIncomingCall(3);
    answeredIncomingCall(4);
    trunks.block(cics(1));
    exchange.expects(1, BLO).sends(1, BLA).sends(1, BLO).expects(1, BLA);
    assertThat(alarms()).isEmpty();

    exchange.sends(2, BLO).expects(2, BLA).sends(2, UBL).expects(2, UBA);
    assertThat(alarms()).containsExactly(alarm("RAISED", 2), alarm("CLEARED", 1));
  }

  @Test
  void aGroupMessageRaisesOneAlarmWithItsWholeCount() {
    exchange.sends(1, hardware(CGB, 3, 0, 1, 2, 3)).expects(1, CGBA);
    assertThat(alarms()).containsExactly(alarm("RAISED", 4));
  }

  @Test
  void aResetCountsOnceItIsOverdue() {
    trunks.reset(cicRange(1, 3));
    passes(trunks.profile().timer(IsupTimer.T23).minusSeconds(1));
    assertThat(alarms()).isEmpty();

    passes(trunks.profile().timer(IsupTimer.T22));
    exchange.inbox.clear();
    exchange.sends(1, gra(2));
    assertThat(alarms()).containsExactly(alarm("RAISED", 3), alarm("CLEARED", 0));
  }

  @Test
  void withoutAShareThereIsNoAlarm() {
    inService(profile("de-t-isup"));
    exchange.sends(1, hardware(CGB, 3, 0, 1, 2, 3)).expects(1, CGBA);
    assertThat(alarms()).isEmpty();
  }
}
