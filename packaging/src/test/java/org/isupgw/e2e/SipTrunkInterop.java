package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.Call.AUDIO;
import static org.isupgw.e2e.Call.SUBSCRIBER;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.capture.CaptureWriter;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Category;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Trace;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.isupgw.mapping.MidCallMapping;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * SIPp on plain SIP and SIP-I trunks, directly and behind Kamailio, which records its route and
 * demands a digest of the gateway. Every call has a PRACK and is put on hold. The test phone is a
 * further SIP-I peer, whose traffic tshark reads.
 */
class SipTrunkInterop extends SharedSite {
  private static final String PASSWORD = "only-for-this-proxy";
  private static final Octets AWKWARD = Octets.parse("000d0a0d0a00ff");
  private static final Pattern CONDITION = Pattern.compile("\\s*(plain|sip-i|proxy)\\|(.*)");

  enum Trunk {
    PLAIN("51", "plain"),
    SIP_I("52", "sip-i"),
    PLAIN_BY_PROXY("53", "plain proxy"),
    SIP_I_BY_PROXY("54", "sip-i proxy");

    /** Of the national numbers that are routed to it. */
    final String prefix;

    private final String kinds;

    Trunk(String prefix, String kinds) {
      this.prefix = prefix;
      this.kinds = kinds;
    }

    boolean is(String kind) {
      return kinds.contains(kind);
    }
  }

  private final Map<Trunk, Integer> ports = new EnumMap<>(Trunk.class);
  private final int behindProxy = FreePorts.next();
  private Program kamailio;

  @Override
  void prepare() throws IOException {
    site.withPhone(Transport.UDP).withExchange().edit("mode: sip ", "mode: sip-i ");
    site.edit("    protocol: mgcp", "    codecs: [PCMA, telephone-event]\n    protocol: mgcp");
    for (Trunk trunk : Trunk.values()) {
      ports.put(trunk, FreePorts.next());
      addPeer(trunk);
    }
    kamailio =
        Kamailio.start(
            site,
            ports.get(Trunk.PLAIN_BY_PROXY),
            ports.get(Trunk.SIP_I_BY_PROXY),
            behindProxy,
            PASSWORD);
  }

  @AfterAll
  void stopKamailio() {
    kamailio.close();
  }

  @ParameterizedTest
  @EnumSource
  void sippCallsTheExchange(Trunk trunk) throws Exception {
    try (Program sipp = sipp("trunk-caller", trunk)) {
      ExchangeCall call = site.exchange.expectsCall();
      assertThat(call.iam().get(CALLED_NUMBER).orElseThrow().digits()).isEqualTo(SUBSCRIBER);
      assertThat(call.iam().get(CALLING_CATEGORY))
          .contains(trunk.is("sip-i") ? Category.PAYPHONE : Category.ORDINARY);
      assertUserData(call.iam(), trunk);
      call.sends(acm()).sends(anm());
      assertThat(MidCallMapping.holds(call.expects(CPG))).contains(true);
      call.expectsRelease(NORMAL_UNSPECIFIED);
      sipp.endsWith(0);
    }
  }

  @ParameterizedTest
  @EnumSource
  void theExchangeCallsSipp(Trunk trunk) throws Exception {
    try (Program sipp = sipp("trunk-callee", trunk)) {
      ExchangeCall call =
          site.exchange.calls(
              1, iam(trunk.prefix + "5100", SUBSCRIBER).with(USER_TO_USER, AWKWARD));
      assertThat(call.expects(ACM).get(BACKWARD_CALL).orElseThrow().get(BackwardCall.CHARGE))
          .isEqualTo(
              trunk.is("sip-i") ? BackwardCall.Charge.NO_CHARGE : BackwardCall.Charge.CHARGE);
      assertUserData(call.expects(ANM), trunk);
      call.sends(MidCallMapping.notification(true)).expectsRelease(NORMAL_UNSPECIFIED);
      sipp.endsWith(0);
    }
  }

  @Test
  void tsharkReadsOurBodies() throws Exception {
    placeSipICalls();
    Path file = site.folder.resolve("sip-i.pcap");
    try (CaptureWriter capture = CaptureWriter.create(file)) {
      for (Trace.Entry entry : site.phone.trace().drain()) {
        if (!entry.sent()) {
          capture.udp(entry.time(), new CaptureWriter.Flow(site.sip, site.peer), entry.octets());
        }
      }
    }
    Tshark tshark =
        new Tshark(site.folder, file, List.of("-d", "udp.port==" + site.sip.getPort() + ",sip"));
    assertThat(tshark.fields("_ws.malformed || !sip", "frame.number")).isEmpty();
    // tshark also takes the whole message as a string, and so remarks on any octet 00 in a body.
    assertThat(tshark.fields("_ws.expert.severity >= warning", "_ws.expert.message"))
        .isSubsetOf("Trailing stray characters");
    List<String> read =
        tshark.fields(
            "isup",
            "sip.CSeq.method",
            "sip.Status-Code",
            "isup.message_type",
            "isup.called",
            "isup.calling",
            "isup.user_to_user_info",
            "isup.called_partys_status_indicator",
            "isup.event_ind",
            "isup.cause_indicator",
            "sdp.media.media");
    assertThat(read.stream().map(line -> line.replaceAll(" +", " ")).distinct())
        .containsExactly(
            "INVITE 1 40555100 30123456 000d0a0d0a00ff audio",
            "INFO 13",
            "BYE 12 16",
            "INVITE 180 6 0x0001 audio",
            "INVITE 183 44 3 audio",
            "INVITE 200 9 000d0a0d0a00ff audio",
            "BYE 200 16",
            "INVITE 486 12 17");
  }

  private void placeSipICalls() {
    ExchangeCall isup =
        site.exchange.calls(2, iam("40555100", SUBSCRIBER).with(USER_TO_USER, AWKWARD));
    PhoneCall sip = site.phone.expectsCall().answers(AUDIO);
    isup.expects(CON);
    isup.sends(IsupMessage.of(SUS).with(SUSPEND_RESUME, Initiator.SUBSCRIBER));
    sip.sends(sip.response(sip.expects("INFO"), 200));
    isup.releases(NORMAL_CLEARING);
    SipMessage bye = sip.expectsBye();

    PhoneCall back = callsWithTheBodyOf(sip.invite());
    isup = site.exchange.expectsCall().sends(acm());
    isup.sends(
        IsupMessage.of(CPG)
            .with(
                EVENT_INFORMATION,
                EventInformation.of(EventInformation.Event.IN_BAND_INFORMATION)));
    isup.sends(anm().with(USER_TO_USER, AWKWARD));
    back.expectsFinal(200);
    back.acks().sends(withBodyOf(bye, back.request("BYE"))).expects(200);
    isup.expectsRelease(NORMAL_CLEARING);

    back = callsWithTheBodyOf(sip.invite());
    site.exchange.expectsCall().releases(USER_BUSY);
    back.expectsFinal(486);
  }

  private PhoneCall callsWithTheBodyOf(SipMessage invite) {
    return site.phone.sends(withBodyOf(invite, site.phone.request("INVITE", "+4940555100")));
  }

  private static SipMessage withBodyOf(SipMessage source, SipMessage message) {
    return message.withBody(source.header("Content-Type"), source.body());
  }

  private static void assertUserData(IsupMessage message, Trunk trunk) {
    assertThat(message.get(USER_TO_USER).orElse(null))
        .isEqualTo(trunk.is("sip-i") ? AWKWARD : null);
  }

  private void addPeer(Trunk trunk) {
    String name = "peer" + trunk.prefix;
    site.edit(
        "  peers:\n",
        """
          peers:
            - name: %s
              address: udp:127.0.0.1:%s
              mode: %s
              trusted: true
              auth: {user: gateway, password: %s}
        """
            .formatted(name, ports.get(trunk), trunk.is("sip-i") ? "sip-i" : "sip", PASSWORD));
    site.edit(
        "console:",
        """
          - {from: exchange, prefix: "+49%s", to: %s}
          - {from: %s, to: exchange}
        console:"""
            .formatted(trunk.prefix, name, name));
  }

  private Program sipp(String scenario, Trunk trunk) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String line : Site.resource("sipp/" + scenario + ".xml").lines().toList()) {
      Matcher condition = CONDITION.matcher(line);
      if (!condition.matches()) {
        text.append(line).append('\n');
      } else if (trunk.is(condition.group(1))) {
        text.append(condition.group(2)).append('\n');
      }
    }
    int port = ports.get(trunk);
    return trunk.is("proxy")
        ? Sipp.start(site.folder, text.toString(), behindProxy, port)
        : Sipp.start(site.folder, text.toString(), port, site.sip.getPort());
  }
}
