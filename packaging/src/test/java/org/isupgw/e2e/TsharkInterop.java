package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.Call.AUDIO;
import static org.isupgw.e2e.Call.SUBSCRIBER;
import static org.isupgw.isup.CauseValue.UNALLOCATED_NUMBER;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.lab.exchange.Messages.iam;

import java.nio.file.Path;
import java.util.List;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** tshark reads all the signalling of a few calls, from the start of the gateway on. */
class TsharkInterop {
  private static final String FROM_GATEWAY = "m3ua.protocol_data_opc == 100";

  @ParameterizedTest
  @EnumSource
  void findsWhatWasMeantAndNothingMalformed(Transport transport, @TempDir Path folder)
      throws Exception {
    Site site = new Site(folder);
    try (site) {
      site.edit(
          "profile: etsi-v2",
          "services: {callTrace: {numbers: [\"+4940555199\"]}}\n    profile: etsi-v2");
      site.withPhone(transport).withExchange().start();
      placeCalls(site);
    }
    int sip = site.sip.getPort();
    String options =
        "-d udp.port==%s,sip -d tcp.port==%s,sip -d udp.port==%s,mgcp"
            .formatted(sip, sip, site.callAgent.getPort());
    Tshark tshark = new Tshark(folder, site.captureFile, List.of(options.split(" ")));

    String faulty = "_ws.malformed || _ws.expert.severity >= warning || !(m3ua || sip || mgcp)";
    assertThat(tshark.fields(faulty, "frame.number", "frame.protocols", "_ws.expert.message"))
        .isEmpty();
    checkIsup(tshark);
    checkSip(tshark, "(udp.srcport == %s || tcp.srcport == %s)".formatted(sip, sip));
    assertThat(tshark.fields("mgcp.req", "mgcp.req.verb", "mgcp.req.endpoint"))
        .containsSubsequence("CRCX ds/e1-0/7@mg1", "MDCX ds/e1-0/7@mg1", "DLCX ds/e1-0/7@mg1");
  }

  private static void placeCalls(Site site) {
    Call.fromExchange(site, 7, "+3612345678", AUDIO).phoneHangsUp();

    ExchangeCall toBusyPhone = site.exchange.calls(8, iam("40555100", SUBSCRIBER));
    site.phone.expectsCall().refuses(486);
    toBusyPhone.expectsRelease(USER_BUSY);

    ExchangeCall traced =
        site.exchange.calls(9, iam("40555199", SUBSCRIBER).without(CALLING_NUMBER));
    traced.expects(MessageType.ACM);
    traced.expects(MessageType.IDR);
    traced.releases(USER_BUSY);

    Call.fromPhone(site, "+49301234567", AUDIO).exchangeHangsUp();

    SipMessage invite = site.phone.request("INVITE", "+498912").withSdp(AUDIO);
    PhoneCall toNobody = site.phone.sends(invite.with("P-Asserted-Identity", "<tel:+3617654321>"));
    site.exchange.expectsCall().releases(UNALLOCATED_NUMBER);
    toNobody.expects(404);
    site.awaitQuiet();
  }

  private static void checkIsup(Tshark tshark) throws Exception {
    String iams = FROM_GATEWAY + " && isup.message_type == 1";
    // A closing F is the end-of-pulsing signal. Nature 3 is national, 4 international.
    assertThat(tshark.fields(iams, "isup.called", "isup.called_party_nature_of_address_indicator"))
        .map(line -> line.replace("F ", " "))
        .containsExactly("301234567 3", "8912 3");
    // From differs from the asserted number, so it follows as a generic number with its own nature.
    assertThat(tshark.fields(iams + " && isup.generic_number", "isup.generic_number"))
        .containsExactly("40555100");
    assertThat(
            tshark.fields(iams, "isup.calling", "isup.calling_party_nature_of_address_indicator"))
        .endsWith("3617654321 4,3");
    assertThat(
            tshark.fields(
                FROM_GATEWAY + " && isup.message_type == 12", "isup.cic", "isup.cause_indicator"))
        .containsExactly("7 16", "8 17");
    assertThat(tshark.fields(FROM_GATEWAY + " && isup.cic == 7", "isup.message_type"))
        .startsWith("6", "9", "12"); // ACM, ANM, REL
    assertThat(
            tshark.fields(
                FROM_GATEWAY + " && isup.message_type == 54", "isup.mcid_request_indicators"))
        .containsExactly("0x01");
  }

  /** A slow run may hold retransmissions, so each line counts once. */
  private static void checkSip(Tshark tshark, String fromGateway) throws Exception {
    String invites = fromGateway + " && sip.Method == INVITE";
    assertThat(tshark.fields(invites, "sip.r-uri.user", "sip.from.user").stream().distinct())
        .containsExactly("+3612345678 +4930123456", "+4940555100 +4930123456");
    String responses = fromGateway + " && sip.Status-Code > 100";
    assertThat(tshark.fields(responses, "sip.Status-Code", "sip.CSeq.method").stream().distinct())
        .containsExactly("200 BYE", "180 INVITE", "200 INVITE", "404 INVITE");
  }
}
