package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.ROUTE_SELECT_FAILURE;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;

import java.util.List;
import org.isupgw.inap.ops.Connect;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.junit.jupiter.api.Test;

/** Service logic can have the way that follows a silent peer. */
class InFailoverTest extends InFlowTest {
  private static final PartyNumber AT_CORE = national("30111");
  private static final PartyNumber AT_BACKUP =
      PartyNumber.of(NatureOfAddress.INTERNATIONAL, "361234");

  @Test
  void theNextNumberOfAConnect() {
    exchangeDialsFreephone();
    scp.ends(Connect.to(AT_CORE).withDestinations(List.of(AT_CORE, AT_BACKUP)));
    coreIsSilentFor(4);
    isBusyAt(backup);
  }

  @Test
  void anScpThatWaitsForTheFailure() {
    exchangeDialsFreephone();
    scp.continues(interrupting(ROUTE_SELECT_FAILURE), Connect.to(AT_CORE));
    coreIsSilentFor(4);
    scp.expectsReport(ROUTE_SELECT_FAILURE);
    scp.ends(Connect.to(AT_BACKUP));
    isBusyAt(backup);
  }

  @Test
  void withNeitherThePeerKeepsItsTime() {
    exchangeDialsFreephone();
    scp.ends(Connect.to(AT_CORE));
    coreIsSilentFor(15);
    advance(1);
    isBusyAt(phone);
  }

  private void coreIsSilentFor(int seconds) {
    exchange.expects(ACM);
    advance(seconds);
    assertThat(phone.drain()).containsOnly("INVITE");
  }

  private void isBusyAt(FakePhone callee) {
    callee.expects("INVITE");
    callee.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }
}
