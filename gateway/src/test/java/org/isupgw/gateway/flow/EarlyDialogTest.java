package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.isup.MessageType;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The target and the route set of early dialogs (RFC 3261 12.1.2, 13.2.2.4; RFC 6141 4.7). */
class EarlyDialogTest extends FlowTest {
  private static final String A = "sip:a@127.0.0.2:5080";
  private static final String B = "sip:b@127.0.0.2:5080";
  private static final String NEAR = "<sip:127.0.0.4:5070;lr>";
  private static final String FAR = "<sip:far.example;lr=on;x=1>";
  private static final String BOTH = FAR + ", " + NEAR;

  private final FakePhone proxy = network.phone("udp", "127.0.0.4", 5070);

  @BeforeEach
  void exchangeCalls() {
    exchange.sends(iam("30123456", "40555100"));
    phone.expects("INVITE");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", B})
  void prackFollowsTheReliable183(String contactOfThe180) {
    phone.sends(response(180, contactOfThe180, ""));
    phone.sends(reliable(1, response(183, A, BOTH)));
    assertGoes(proxy.accepts("PRACK"), A, NEAR, FAR);
    phone.sends(response(200, A, BOTH).withSdp(AUDIO));
    proxy.expects("ACK");
    assertGoes(bye(proxy), A, NEAR, FAR);
  }

  @Test
  void aLaterResponseKeepsWhatItDoesNotName() {
    phone.sends(reliable(1, response(183, A, BOTH)));
    proxy.accepts("PRACK");
    phone.sends(response(180, B, "")).sends(reliable(2, response(180, "", "")));
    assertGoes(proxy.accepts("PRACK"), A, NEAR, FAR);
    phone.sends(reliable(3, response(180, B, FAR)));
    assertGoes(proxy.accepts("PRACK"), B, NEAR, FAR);
    // The 2xx alone sets the route anew, even to none.
    phone.sends(response(200, "", "").withSdp(AUDIO));
    assertGoes(phone.expects("ACK"), B);
    assertGoes(bye(phone), B);
  }

  @Test
  void anUpdateRefreshesTheTargetUnlessItFails() {
    SipMessage first = reliable(1, response(183, A, "").withSdp(AUDIO));
    phone.sends(first).accepts("PRACK");
    phone.sends(phone.request("UPDATE").with("Contact", "<" + B + ">")).expects(200);
    phone.sends(phone.request("UPDATE").withBody("text/x", new byte[] {'x'})).expects(415);
    phone.sends(first).sends(reliable(2, response(180, "", "")));
    assertGoes(phone.accepts("PRACK"), B);
    phone.answers();
    bye(phone);
  }

  @Test
  void eachForkHasItsOwn() {
    String other = "<sip:b@c>;tag=other";
    phone.sends(response(180, "", "")).sends(response(180, "", "").with("To", other));
    phone.sends(reliable(1, response(183, A, NEAR)));
    phone.sends(reliable(1, response(183, B, "")).with("To", other));
    assertGoes(proxy.accepts("PRACK"), A, NEAR);
    assertGoes(phone.accepts("PRACK"), B);
    phone.answers();
    bye(phone);
  }

  /** RFC 3261 12.2.1.1. */
  @Test
  void aStrictRouterBecomesTheRequestUri() {
    phone.sends(response(180, "", ""));
    phone.sends(reliable(1, response(183, A, FAR + ",<sip:127.0.0.4:5070;method=INVITE;y?a=b>")));
    assertGoes(proxy.accepts("PRACK"), "sip:127.0.0.4:5070;y", FAR, "<" + A + ">");
    phone.answers();
    bye(phone);
  }

  /** RFC 6228 4. */
  @Test
  void weAskFor199AndDiscardAnUnreliableOneOfNoDialog() {
    assertThat(phone.invite.header("Supported")).contains("199");
    phone.sends(response(199, A, "")).sends(reliable(1, response(180, A, ""))).accepts("PRACK");
    phone.answers();
    bye(phone);
  }

  /** RFC 4028 7.4. */
  @Test
  void theAllowOfA18xStandsIfThe200HasNone() {
    phone.sends(response(180, A, "")).sends(response(180, A, "").with("Allow", "UPDATE"));
    phone.answers();
    advance(900);
    phone.accepts("UPDATE");
    bye(phone);
  }

  private SipMessage response(int status, String contact, String recordRoute) {
    SipMessage bare = phone.response(phone.invite, status).without("Contact");
    SipMessage named = contact.isEmpty() ? bare : bare.with("Contact", "<" + contact + ">");
    return recordRoute.isEmpty() ? named : named.with("Record-Route", recordRoute);
  }

  private SipMessage bye(FakePhone via) {
    assertThat(exchange.drain()).endsWith(MessageType.ANM);
    exchange.releases(NORMAL_CLEARING);
    return via.accepts("BYE");
  }

  private static SipMessage reliable(int number, SipMessage response) {
    return response.with("Require", "100rel").with("RSeq", Integer.toString(number));
  }

  private static void assertGoes(SipMessage request, String uri, String... routes) {
    assertThat(request.requestUri()).isEqualTo(uri);
    assertThat(request.headers("Route")).containsExactly(routes);
  }
}
