package org.isupgw.lab.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Trace;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.LinkSettings.Transport;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TestExchangeTest {
  private TestExchange near;
  private TestExchange far;

  @BeforeEach
  void open() throws IOException {
    InetSocketAddress address = FreePorts.loopback(FreePorts.next());
    LinkSettings listen = LinkSettings.listen("far", address).transport(Transport.TCP).build();
    LinkSettings connect = LinkSettings.connect("near", address).transport(Transport.TCP).build();
    far = TestExchange.open(new Spc(2), new Spc(1), listen);
    near = TestExchange.open(new Spc(1), new Spc(2), connect);
  }

  @AfterEach
  void close() {
    near.close();
    far.close();
  }

  @Test
  void carriesACall() {
    ExchangeCall out = near.calls(5, iam("30123", "+3612"));
    ExchangeCall in = far.expectsCall().sends(acm()).sends(anm());
    out.expects(ACM);
    out.expects(ANM);
    out.sends(Messages.rel(NORMAL_CLEARING));
    in.expectsRelease(NORMAL_CLEARING);
    out.expects(RLC);
    assertThat(near.trace().drain())
        .map(Trace.Entry::label)
        .containsExactly("IAM 30123", "ACM", "ANM", "REL cause 16", "RLC");
  }

  @Test
  void answersResetsAndTellsTheCallsTheyEnd() {
    near.calls(5, iam("30123", "40123"));
    ExchangeCall in = far.expectsCall();
    near.send(new Cic(1), IsupMessage.of(GRS).with(RANGE_AND_STATUS, RangeAndStatus.of(14)));
    assertThat(near.expect(GRA).message().get(RANGE_AND_STATUS))
        .contains(RangeAndStatus.of(14, offset -> false));
    in.expects(GRS);
    near.sendRaw(new byte[] {9, 0, 0x12});
    assertThat(near.expect(RLC).cic()).isEqualTo(new Cic(9));
  }

  @Test
  void saysWhatCameInstead() {
    ExchangeCall out = near.calls(5, iam("30123", "40123"));
    far.expectsCall().sends(acm()).sends(Messages.rel(USER_BUSY));
    assertThatThrownBy(() -> out.expects(ANM))
        .hasMessageStartingWith("the exchange expected ANM on CIC 5, but got ACM");
    assertThatThrownBy(() -> out.expectsRelease(NORMAL_CLEARING)).hasMessageContaining("user busy");
    assertThatThrownBy(() -> near.expect(GRA, Duration.ofMillis(1)))
        .hasMessage("the exchange expected GRA, but nothing came in 1 ms");
    far.sendRaw(new byte[] {9});
    assertThatThrownBy(() -> near.expect(GRA)).hasMessageContaining("format error");
  }
}
