package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.Call.SUBSCRIBER;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.io.IOException;
import java.nio.file.Files;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.exchange.ExchangeCall;
import org.junit.jupiter.api.Test;

/** SIPp as the SIP peer. It ends with status 0 only if all went as its scenario says. */
class SippInterop extends SharedSite {
  private interface Script {
    void run() throws Exception;
  }

  @Override
  void prepare() throws IOException {
    site.withExchange();
  }

  @Test
  void callerIsAnswered() throws Exception {
    sipp(
        "caller-answered",
        () -> called().sends(acm()).sends(anm()).expectsRelease(NORMAL_CLEARING));
  }

  @Test
  void callerMeetsBusy() throws Exception {
    sipp("caller-busy", () -> called().releases(USER_BUSY));
  }

  @Test
  void callerCancels() throws Exception {
    sipp("caller-cancels", () -> called().sends(acm()).expectsRelease(NORMAL_CLEARING));
  }

  @Test
  void calleeAnswers() throws Exception {
    sipp(
        "callee-answers",
        () -> {
          ExchangeCall call = calls();
          call.expects(ACM);
          call.expects(ANM);
          call.releases(NORMAL_CLEARING);
        });
  }

  @Test
  void calleeIsBusy() throws Exception {
    sipp("callee-busy", () -> calls().expectsRelease(USER_BUSY));
  }

  @Test
  void calleeIsCancelled() throws Exception {
    sipp(
        "callee-cancelled",
        () -> {
          ExchangeCall call = calls();
          call.expects(ACM);
          call.releases(NORMAL_CLEARING);
        });
  }

  @Test
  void bothKindsOfCallEndOnAListenerThatAReloadHasRemoved() throws Exception {
    String first = site.configuration();
    String moved = first.replace(":" + site.sip.getPort() + "\"", ":" + FreePorts.next() + "\"");
    try {
      sipp(
          "caller-answered",
          () -> {
            ExchangeCall call = called().sends(acm());
            reload(moved);
            call.sends(anm()).expectsRelease(NORMAL_CLEARING);
          });
      reload(first);
      sipp(
          "callee-answers",
          () -> {
            ExchangeCall call = calls();
            call.expects(ACM);
            call.expects(ANM);
            reload(moved);
            call.releases(NORMAL_CLEARING);
          });
      site.gateway.prints("SIP listener udp:127.0.0.1:" + site.sip.getPort() + " is closed");
    } finally {
      reload(first);
    }
  }

  private void reload(String yaml) throws Exception {
    Files.writeString(site.folder.resolve("isupgw.yaml"), yaml);
    assertThat(site.api.post("/api/v1/config/reload")).isEqualTo(200);
  }

  private ExchangeCall called() {
    ExchangeCall call = site.exchange.expectsCall();
    assertThat(call.iam().get(CALLED_NUMBER).map(PartyNumber::digits)).contains(SUBSCRIBER);
    return call;
  }

  private ExchangeCall calls() {
    return site.exchange.calls(1, iam("40555100", SUBSCRIBER));
  }

  private void sipp(String scenario, Script exchange) throws Exception {
    String text = Site.resource("sipp/" + scenario + ".xml");
    try (Program sipp = Sipp.start(site.folder, text, site.peer.getPort(), site.sip.getPort())) {
      exchange.run();
      sipp.endsWith(0);
    }
  }
}
