package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.CONTINUITY;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;

import java.util.List;
import java.util.stream.Stream;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;

/** Messages with preconditions, as text, so that our own reader and writer have no part in them. */
final class Qos {
  static final IsupMessage COT_PASSED = IsupMessage.of(MessageType.COT).with(CONTINUITY, true);
  static final String[] UNMET = segments("none", "none");
  static final String[] MET = segments("sendrecv", "sendrecv");

  private Qos() {}

  static String ims(String config, String... keys) {
    String more = keys.length == 0 ? "" : ", " + String.join(", ", keys);
    return config.replace("trusted: true}", "trusted: true, profile: ims" + more + "}");
  }

  /** Mandatory in both segments. */
  static String[] segments(String local, String remote) {
    return new String[] {
      "curr:qos local " + local,
      "curr:qos remote " + remote,
      "des:qos mandatory local sendrecv",
      "des:qos mandatory remote sendrecv"
    };
  }

  static String[] and(String[] lines, String... more) {
    return Stream.of(lines, more).flatMap(Stream::of).toArray(String[]::new);
  }

  static SipMessage described(SipMessage message, String... attributes) {
    StringBuilder text =
        new StringBuilder(
            """
            v=0\r
            o=- 1 1 IN IP4 127.0.0.8\r
            s=-\r
            c=IN IP4 127.0.0.8\r
            t=0 0\r
            m=audio 4000 RTP/AVP 8\r
            """);
    for (String line : attributes) {
      text.append(line.startsWith("m=") ? "" : "a=").append(line).append("\r\n");
    }
    return message.withBody("application/sdp", text.toString().getBytes(UTF_8));
  }

  static List<String> body(SipMessage message) {
    return new String(message.body(), UTF_8).lines().toList();
  }

  static List<String> status(SipMessage message) {
    return body(message).stream()
        .filter(line -> line.matches("a=(curr|des|conf):.*"))
        .map(line -> line.substring(2))
        .toList();
  }

  static long version(SipMessage message) {
    return Long.parseLong(body(message).get(1).split(" ", -1)[2]);
  }

  static SipMessage invite(FakePhone phone, String number) {
    return phone.newInvite(number).with("Supported", "100rel, precondition");
  }

  static SipMessage prack(FakePhone phone, SipMessage response) {
    return phone
        .request("PRACK")
        .with("RAck", response.header("RSeq") + " " + response.header("CSeq"));
  }

  /** Expects a reliable response, and acknowledges it. */
  static SipMessage acknowledges(FakePhone phone, int status) {
    SipMessage response = phone.expects(status);
    assertThat(response.header("Require")).contains("100rel");
    phone.sends(prack(phone, response)).expects(200);
    return response;
  }

  /** Sends an UPDATE with these lines, and returns its 200. */
  static SipMessage updates(FakePhone phone, String... attributes) {
    return phone.sends(described(phone.request("UPDATE"), attributes)).expects(200);
  }

  static ContinuityCheck check(IsupMessage iam) {
    return iam.get(NATURE_OF_CONNECTION).orElseThrow().get(NatureOfConnection.CONTINUITY_CHECK);
  }

  static IsupMessage iam(String called, ContinuityCheck check) {
    return Messages.iam(called, "40555100")
        .with(
            NATURE_OF_CONNECTION,
            NatureOfConnection.EMPTY.with(NatureOfConnection.CONTINUITY_CHECK, check));
  }
}
