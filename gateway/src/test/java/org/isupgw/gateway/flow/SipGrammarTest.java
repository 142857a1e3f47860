package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;

import java.util.List;
import java.util.Random;
import org.isupgw.call.trace.Entry;
import org.isupgw.isup.CauseValue;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every legal form of RFC 3261 25.1 is understood, and every request with a Via is answered. */
class SipGrammarTest extends FlowTest {
  private static final int EFFORT = Integer.getInteger("effort", 1);
  private static final String NUMBER = "+4930123456";

  /** RFC 3261 7.3.1. */
  @Test
  void aFoldIsOneSpace() {
    SipMessage options =
        outside("OPTIONS")
            .with("Via", "SIP/2.0/UDP\r\n 127.0.0.2:5080;branch=z9hG4bKf")
            .with("From", "\"Anna \r\n\t Berg\"\r\n <sip:a@x>;tag=1");
    SipMessage response = phone.sends(options).expects(200);
    assertThat(response.header("Via")).isEqualTo("SIP/2.0/UDP 127.0.0.2:5080;branch=z9hG4bKf");
    assertThat(response.header("From")).isEqualTo("\"Anna Berg\" <sip:a@x>;tag=1");
  }

  @Test
  void everySpellingOfACallFromSipIsTheSameCall() {
    Respelling spelling = new Respelling(3261);
    for (int i = 0; i < 40 * EFFORT; i++) {
      FakePhone caller = i % 2 == 0 ? phone : backup;
      SipMessage invite = caller.newInvite(NUMBER).withSdp(AUDIO);
      caller.sendsRaw(spelling.of(invite)).expects(100);
      caller.invite = invite;
      caller.sendsRaw(spelling.of(invite)).expects(100);
      exchange.expects(IAM);
      exchange.sends(Messages.anm());
      caller.expects(200);
      caller.sendsRaw(spelling.of(caller.request("ACK")));
      advance(5);
      caller.sendsRaw(spelling.of(caller.request("BYE"))).expects(200);
      exchange.expects(REL);
      exchange.sends(Messages.rlc());
      assertThat(record().called()).isEqualTo(NUMBER);
      assertThat(record().calling()).isEqualTo(records.get(i % 2).calling());
      assertThat(tracedSip()).isEqualTo(8);
    }
    assertThat(records.get(0).calling()).isEqualTo("+4940555100");
    assertThat(counters.named("sip.malformed")).hasValue(0);
  }

  @Test
  void everySpellingOfTheResponsesIsTheSameCall() {
    Respelling spelling = new Respelling(7);
    for (int i = 0; i < 40 * EFFORT; i++) {
      exchange.sends(Messages.iam("30123456", "40555100"));
      SipMessage invite = phone.expects("INVITE");
      phone.sendsRaw(spelling.of(phone.response(invite, 180)));
      exchange.expects(ACM);
      phone.sendsRaw(spelling.of(phone.response(invite, 200).withSdp(AUDIO))).expects("ACK");
      exchange.expects(ANM);
      exchange.sends(Messages.rel(CauseValue.NORMAL_CLEARING)).expects(RLC);
      phone.sendsRaw(spelling.of(phone.response(phone.expects("BYE"), 200)));
      advance(5);
      phone.expectsNothing();
      assertThat(tracedSip()).isEqualTo(6);
    }
  }

  /** RFC 3261 8.2.6.2 and RFC 5954 4.1. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SIP/2.0/UDP a.example;maddr=[2001:db8::1];branch=z9hG4bK1",
        "SIP/2.0/SCTP [::ffff:192.0.2.1]:5060;received=2001:db8::9;rport=1;keep",
        "X / 9 / WSS b.invalid : 0443 ; x = \"a, \\\"b\\\"; <c\", SIP/2.0/UDP c (old comment)",
        "no Via at all"
      })
  void lowerViasGoBackAsTheyCame(String lower) {
    SipMessage invite = phone.newInvite("+33123").withSdp(AUDIO);
    String line = invite.header("Via") + " , " + lower;
    phone.invites(invite.with("Via", line).plus("Via", lower));
    assertThat(phone.expectsFailure(404).lines())
        .containsSubsequence("Via: " + line, "Via: " + lower);
  }

  /** The last two are those of RFC 2543; see RFC 3261 17.2.3. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SIP/2.0/UDP [2001:db8::1] : 05080;maddr=[2001:db8::2];branch=z9hG4bK1",
        "SIP/2.0/UDP [2001:db8::1];RPORT;branch=z9hG4bK1;alias",
        "SIP/2.0/UDP under_score.example.:5080;x=\"a,b\";branch=z9hG4bK1",
        "SIP/2.0/UDP 127.0.0.2:5080;branch=7",
        "SIP/2.0/UDP 127.0.0.2:5080 (a comment)"
      })
  void aCallIsRepeatedAndCancelledUnderAnyTopVia(String via) {
    phone.invites(phone.newInvite(NUMBER).withSdp(AUDIO).with("Via", via));
    phone.invites(phone.invite);
    exchange.expects(IAM);
    phone.cancels();
    exchange.expects(REL);
    exchange.sends(Messages.rlc());
    advance(10);
  }

  /** RFC 3261 8.2.2.1 and 12.2.1.1. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "<tel:+49D123>",
        "tel:+49D123",
        "<tel:*21%23;phone-context=example.com>",
        "sip:[2001:db8::1]",
        "<sip:a@[::ffff:192.0.2.1]:5060;maddr=[2001:db8::1];x?y=z>",
        "\"Müller, \\\"J\\\" <;tag=no>\"<urn:x:y>;flag;q=\"a;tag=b\"",
        "O\"Brien <sip:a@b>",
        "<sip:%zz@>",
        "<mailto:a@b.example>;tag"
      })
  void aCallWithAnyAddressesIsEndedByOurByeEvenAfterARestart(String written) {
    String address = new String(written.getBytes(UTF_8), ISO_8859_1);
    String route = "<sip:127.0.0.2:5080;lr;maddr=[2001:db8::1];x>";
    SipMessage invite =
        phone
            .newInvite(NUMBER)
            .withSdp(AUDIO)
            .with("From", address + ";tag=phone")
            .with("To", address)
            .with("Route", "<tel:+49D123>, <odd>")
            .with("Record-Route", route)
            .with("Contact", "<tel:+49D123>");
    phone.invites(invite);
    exchange.expects(IAM);
    exchange.sends(Messages.anm());
    SipMessage answer = phone.expects(200);
    assertThat(answer.header("To")).startsWith(address + ";tag=");
    phone.acks();
    advance(5);
    detach();
    restart();
    phone.accepts("OPTIONS");
    exchange.sends(Messages.rel(CauseValue.NORMAL_CLEARING)).expects(RLC);
    SipMessage bye = phone.accepts("BYE");
    assertThat(bye.requestUri()).isEqualTo("tel:+49D123");
    assertThat(bye.header("Route")).isEqualTo(route);
    assertThat(bye.header("From")).isEqualTo(answer.header("To"));
    assertThat(bye.header("To")).isEqualTo(invite.header("From"));
    advance(10);
  }

  /** RFC 3261 17.1.1.3. */
  @Test
  void aFailureWithOddHeadersIsActedOnAndAcknowledgedEachTime() {
    exchange.sends(Messages.iam("30123456", "40555100"));
    SipMessage invite = phone.expects("INVITE");
    SipMessage busy =
        phone
            .response(invite, 486)
            .withStartLine("SIP/2.0 486")
            .with("Via", invite.header("Via") + ";received=2001:db8::1;maddr=[2001:db8::1]")
            .with("To", "<tel:+49D123>;tag=b");
    SipMessage ack = phone.sends(busy).expects("ACK");
    assertThat(ack.requestUri()).isEqualTo(invite.requestUri());
    assertThat(ack.header("Via")).isEqualTo(invite.header("Via"));
    assertThat(ack.header("To")).isEqualTo("<tel:+49D123>;tag=b");
    assertThat(phone.sends(busy).expects("ACK").octets()).isEqualTo(ack.octets());
    exchange.expects(REL);
    exchange.sends(Messages.rlc());
    assertThat(record().cause()).isEqualTo(17);
  }

  /** RFC 3261 13.2.2.4 and 18.1.2. */
  @Test
  void aLateAnswerIsEndedInAnySpelling() {
    exchange.sends(Messages.iam("30123456", "40555100"));
    SipMessage invite = phone.expects("INVITE");
    phone.refuses(486);
    exchange.expects(REL);
    exchange.sends(Messages.rlc());
    advance(60);
    Respelling spelling = new Respelling(18);
    for (int i = 0; i < 10; i++) {
      SipMessage late = phone.response(invite, 200).with("To", "<tel:+49D123>;tag=" + i);
      phone.sendsRaw(spelling.of(late)).expects("ACK");
      assertThat(phone.accepts("BYE").header("To")).startsWith("<tel:+49D123>");
    }
  }

  @Test
  void theHeadersOfABodyPartAreUnfolded() {
    String body =
        "--b\r\nC :\r\n\tapplication\t/\r\n sdp\r\n\r\n"
            + new String(phone.newInvite("1").withSdp(AUDIO).body(), UTF_8)
            + "\r\n--b--\r\n";
    String type = "multipart/mixed\r\n ;\r\n boundary = \"b\"";
    phone.invites(phone.newInvite(NUMBER).withBody(type, body.getBytes(UTF_8)));
    exchange.expects(IAM);
    exchange.sends(Messages.rel(CauseValue.USER_BUSY)).expects(RLC);
    phone.expectsFailure(486);
  }

  @Test
  void aHexadecimalDigitInTheRequestUriIsDialled() {
    phone.invites(phone.newInvite("1").withSdp(AUDIO).withStartLine("INVITE tel:+49D123 SIP/2.0"));
    exchange.expects(IAM);
    exchange.sends(Messages.rel(CauseValue.USER_BUSY)).expects(RLC);
    phone.expectsFailure(486);
    assertThat(record().called()).isEqualTo("+49D123");
  }

  @ParameterizedTest
  @CsvSource({"tel:+49xyz, 484", "tel:;a=b, 484", "sip:[2001:db8::1], 484", "x-odd:+4930123, 416"})
  void aRequestUriWithoutANumberIsRefusedWithARecord(String uri, int status) {
    phone.invites(phone.newInvite("1").withSdp(AUDIO).withStartLine("INVITE " + uri + " SIP/2.0"));
    phone.expectsFailure(status);
    assertThat(record().sipStatus()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({
    "INVITE sip:1@x SIP/3.0, 505, version",
    "INVITE sip:1@x, 400, version",
    "INVITE <sip:1@x> SIP/2.0, 400, Request-URI",
    "INVITE sip:1 2@x SIP/2.0, 400, Request-URI",
    "INVITE  SIP/2.0, 400, Request-URI",
    "BYE sip:1@x SIP/2.0, 400, another method"
  })
  void aWrongRequestLineIsRefused(String line, int status, String why) {
    phone.sends(phone.newInvite("1").withStartLine(line));
    assertThat(phone.expects(status).header("Warning")).contains(why);
  }

  @ParameterizedTest
  @CsvSource({
    "Via, nonsense",
    "From, <sip:a@x;tag=1",
    "To, ''",
    "Call-ID, ''",
    "CSeq, INVITE",
    "CSeq, 4294967296 INVITE",
    "Max-Forwards, many"
  })
  void anUnreadableHeaderIsNamed(String name, String value) {
    phone.sends(phone.newInvite(NUMBER).with(name, value));
    assertThat(phone.expects(400).header("Warning")).contains("unreadable " + name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"From", "To", "Call-ID", "CSeq"})
  void aMissingHeaderIsNamedButAnAckIsNeverAnswered(String name) {
    phone.sends(phone.newInvite(NUMBER).without(name));
    assertThat(phone.expects(400).header("Warning")).contains("no " + name);
    SipMessage ack = outside("OPTIONS").withStartLine("ACK sip:x SIP/2.0").with("CSeq", "1 ACK");
    phone.sends(ack.without(name)).expectsNothing();
  }

  @Test
  void aRequestPastALimitIsAnswered() {
    SipMessage many = outside("OPTIONS");
    List<String> needed = many.lines();
    many = new SipMessage(many.startLine(), List.of(), new byte[0]);
    for (int i = 0; i < 300; i++) {
      many = many.plus("Subject", "x");
    }
    for (String line : needed) {
      many = many.plus(line.split(": ", 2)[0], line.split(": ", 2)[1]);
    }
    assertThat(phone.sends(many).expects(400).callId()).isEqualTo(many.callId());
    SipMessage options = outside("OPTIONS");
    phone.sends(options.with("Via", options.header("Via") + ";p".repeat(1024))).expects(400);
    phone.sends(options.withStartLine("OPTIONS sip:x" + ";p".repeat(1024) + " SIP/2.0"));
    phone.expects(400);
    String big = backup.newInvite(NUMBER).toString().replace("Length: 0", "Length: 70000");
    backup.sendsRaw(big.getBytes(ISO_8859_1)).expects(513);
  }

  /** RFC 3261 8.2.1 and 21.5.2. */
  @Test
  void aMethodThatNoRfcHasGets501() {
    assertThat(phone.sends(outside("X-odd.1")).expects(501).header("Allow")).contains("BYE");
    phone.sends(outside("MESSAGE")).expects(405);
  }

  @Test
  void whateverFollowsTheTopViaARequestGetsOneFinalResponse() {
    Random random = new Random(17);
    String marks = "<>\";:,@=%/ \t\r\n[]\\0";
    List<String> methods = List.of("INVITE", "INVITE", "OPTIONS", "BYE", "CANCEL", "NOTIFY");
    for (int i = 0; i < 1500 * EFFORT; i++) {
      phone.newInvite("+33123");
      SipMessage sound = phone.request(methods.get(i % methods.size())).withSdp(AUDIO);
      StringBuilder text = new StringBuilder(sound.toString());
      int kept = text.indexOf("Max-Forwards") + 1;
      for (int changes = 1 + random.nextInt(4); changes > 0 && text.length() > kept; changes--) {
        int at = kept + random.nextInt(text.length() - kept);
        switch (random.nextInt(8)) {
          case 0 -> text.delete(at, at + random.nextInt(80));
          case 1, 2 -> text.setCharAt(at, (char) random.nextInt(256));
          default -> text.insert(at, marks.charAt(random.nextInt(marks.length())));
        }
      }
      phone.sendsRaw(text.toString().getBytes(ISO_8859_1));
      assertThat(phone.drain()).as(text.toString()).filteredOn(it -> !it.equals("100")).hasSize(1);
    }
    advance(40);
    phone.drain();
  }

  private long tracedSip() {
    return core.calls().tracer().find(record().id()).orElseThrow().entries().stream()
        .filter(Entry.Sip.class::isInstance)
        .count();
  }

  private SipMessage outside(String method) {
    phone.newInvite("1");
    return phone.request(method);
  }
}
