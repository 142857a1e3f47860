package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.List;
import java.util.stream.Stream;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When a 3xx may divert a call of T-ISUP, and what it makes of the IAM (163 TR 75.98 Annex D). */
class TIsupDiversionTest extends TIsupFlowTest {
  private static final String COLOGNE = "<sip:+49221123456@elsewhere.example>";

  /** 3.112 bit C, the treatment indicator (Annex A 68), 6.5, and the counter of Annex D. */
  @ParameterizedTest
  @CsvSource({
    "fc:8480, the IN service allows no diversion",
    "fc:84, the IN service allows no diversion",
    "6e:82, the IN service allows no diversion",
    "fc:8080 6e:82, the IN service allows no diversion",
    "fc:8480 6e:80, the IN service allows no diversion",
    "ff:05000000, order service",
    "ff:09000000, test equipment",
    "13:0335, diverted too often"
  })
  void everyWayOfForbiddingItIsObeyed(String parameters, String reason) {
    for (String contact : List.of(COLOGNE, "<sip:bob@127.0.0.3:5080;transport=tcp>")) {
      redirects(with(TO_SIP, parameters), contact);
      exchange.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);
      assertThat(record().reason()).contains(reason);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fc:8b80", "fc:8480 6e:81", "ff:0b000000", "13:0334"})
  void otherValuesAllowIt(String parameters) {
    divertedToCologne(with(TO_SIP, parameters));
    cologneIsBusy(exchange);
  }

  @Test
  void theSameCalleeMayBeSoughtElsewhereButNoOtherAfterIt() {
    redirects(
        with(TO_SIP, "fc:8480"),
        "<sip:+4930123456@127.0.0.3:5080;transport=tcp>, " + COLOGNE + ";q=0.5");
    backup.expects("INVITE");
    backup.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  /** Annex D, 6.11 and 6.9.1. */
  @Test
  void theZoneTheQueryAndTheCompletionOfTheFormerCalleeDoNotGoOn() {
    IsupMessage sent = divertedToCologne(with(TO_SIP, "ff:0b080000 f1:8a 4b:01 fc:8085"));
    assertThat(Stream.of(0xff, 0xf1, 0x4b, 0xfc).map(code -> octets(sent, code)))
        .containsExactly("0b000000", "", "", "8085");
    cologneIsBusy(exchange);
  }

  /** 6.10.1. */
  @Test
  void aRoutingLoopBehindItGivesTheCallerCause31() {
    divertedToCologne(TO_SIP);
    cologne.releases(CauseValue.EXCHANGE_ROUTING_ERROR);
    exchange.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);
  }

  private IsupMessage divertedToCologne(IsupMessage iam) {
    redirects(iam, COLOGNE);
    exchange.expects(ACM);
    exchange.expects(CPG);
    return cologne.expects(IAM);
  }

  private void redirects(IsupMessage iam, String contact) {
    exchange.sends(iam);
    phone
        .sends(phone.response(phone.expects("INVITE"), 302).with("Contact", contact))
        .expects("ACK");
  }
}
