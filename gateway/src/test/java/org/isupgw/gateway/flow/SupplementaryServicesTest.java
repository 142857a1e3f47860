package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.CCSS;
import static org.isupgw.isup.Parameters.CONNECTED_NUMBER;
import static org.isupgw.isup.Parameters.CUG_INTERLOCK;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.MCID_REQUEST;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.PRIORITY_CLASS;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER;
import static org.isupgw.isup.Parameters.TRANSIT_NETWORK;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.Parameters.USER_TO_USER_INDICATORS;

import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Notification;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.TransitNetwork;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

/** Each service between an exchange and plain SIP, both ways. */
class SupplementaryServicesTest extends FlowTest {
  private static final IsupMessage CALL = Messages.iam("30123456", "40555100");
  private static final String ASSERTED = "P-Asserted-Identity";
  private static final String WAITING = "<urn:alert:service:call-waiting>";
  private static final String DIVERTED =
      "<sip:+49891@a;user=phone>;index=1, <sip:+49892@a;user=phone;cause=486>;index=1.1;mp=1";

  @Override
  String config() {
    return CONFIG
        .replace("etsi-v2", "de-t-isup")
        .replace("127.0.0.3:5080\"", "127.0.0.3:5080\", diversion: diversion");
  }

  @Test
  void identitiesTowardSip() {
    IsupMessage iam =
        with(CALL, OPTIONAL_FORWARD_CALL, "80").with(GENERIC_NUMBER, national("800123"));
    exchange.sends(
        with(with(iam, ACCESS_TRANSPORT, "6d03805037 7103805038"), CALLING_CATEGORY, "0f"));
    SipMessage invite = phone.expects("INVITE");
    assertThat(invite.requestUri()).startsWith("sip:+4930123456;isub=8@");
    assertThat(invite.header("From")).startsWith("<sip:+49800123;isub=7@");
    assertThat(invite.header(ASSERTED)).startsWith("<sip:+4940555100;isub=7;cpc=payphone@");
    phone.sends(
        phone
            .response(invite, 200)
            .withSdp(FakePhone.AUDIO)
            .with(ASSERTED, "<tel:+493099>")
            .with("Privacy", "id")
            .with("Contact", "<sip:bridge@127.0.0.2:5080>;isfocus"));
    phone.expects("ACK");
    IsupMessage con = exchange.expects(CON);
    assertThat(hex(con, CONNECTED_NUMBER)).isEqualTo("03170399");
    assertThat(con.all(GENERIC_NOTIFICATION)).containsExactly(Notification.CONFERENCE_ESTABLISHED);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void identitiesFromSipAndTheirTrace() {
    phone.invites(
        invite("+4930123456;isub=8")
            .with(ASSERTED, "<tel:+494055;cpc=test>")
            .with("Privacy", "id"));
    IsupMessage iam = exchange.expects(IAM);
    assertThat(hex(iam, CALLING_NUMBER)).isEqualTo("03170455");
    assertThat(hex(iam, GENERIC_NUMBER)).isEqualTo("06031404551500");
    assertThat(hex(iam, CALLING_CATEGORY)).isEqualTo("0d");
    assertThat(hex(iam, ACCESS_TRANSPORT)).isEqualTo("7103805038");
    assertThat(hex(iam, OPTIONAL_FORWARD_CALL)).isEqualTo("80");
    exchange.sends(with(IsupMessage.of(IDR), MCID_REQUEST, "01"));
    assertThat(hex(exchange.expects(IRS), CALLING_NUMBER)).isEqualTo("03170455");
    exchange.sends(Messages.acm());
    phone.expects(180);
    exchange.sends(Messages.anm().with(CONNECTED_NUMBER, national("3099")));
    assertThat(phone.expects(200).header(ASSERTED)).startsWith("<sip:+493099@");
    phone.acks();
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void anUntrustedPeerSeesNoWithheldNumber() {
    exchange.sends(
        with(CALL, REDIRECTION_INFORMATION, "3411")
            .with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.INTERNATIONAL, "3612345"))
            .with(CALLING_NUMBER, national("40555100").withPresentation(Presentation.RESTRICTED))
            .with(REDIRECTING_NUMBER, national("89555200"))
            .with(ORIGINAL_CALLED_NUMBER, national("89555200")));
    SipMessage invite = backup.expects("INVITE");
    assertThat(invite.toString()).doesNotContain("40555100", "89555200", "History-Info");
    assertThat(invite.header("Diversion"))
        .isEqualTo("<sip:anonymous@anonymous.invalid>;reason=user-busy;counter=1;privacy=full");
    backup.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  @Test
  void diversionAndWaitingTowardSip() {
    exchange.sends(
        with(CALL, REDIRECTION_INFORMATION, "2321").with(REDIRECTING_NUMBER, national("891")));
    SipMessage invite = phone.expects("INVITE");
    assertThat(invite.header("History-Info")).contains("+49891@", "cause=408>;index=1.1;mp=1");
    phone.sends(phone.response(invite, 181).with("History-Info", DIVERTED));
    assertThat(hex(exchange.expects(ACM), BACKWARD_CALL)).isEqualTo("1201");
    IsupMessage cpg = exchange.expects(CPG);
    assertThat(hex(cpg, CALL_DIVERSION)).isEqualTo("0a");
    assertThat(cpg.get(REDIRECTION_NUMBER)).contains(national("892"));
    phone.sends(phone.response(invite, 180).with("Alert-Info", WAITING));
    IsupMessage alerting = exchange.expects(CPG);
    assertThat(alerting.all(GENERIC_NOTIFICATION)).containsExactly(Notification.CALL_IS_WAITING);
    assertThat(hex(alerting, BACKWARD_CALL)).isEqualTo("1601");
    phone.refuses(486);
    assertThat(exchange.expectsRelease(USER_BUSY).diagnostics()).hasToString("02");
  }

  @Test
  void diversionAndWaitingFromSip() {
    phone.invites(invite("+49892").with("History-Info", DIVERTED));
    IsupMessage iam = exchange.expects(IAM);
    assertThat(iam.get(REDIRECTING_NUMBER)).contains(national("891"));
    assertThat(hex(iam, REDIRECTION_INFORMATION)).isEqualTo("1311");
    exchange.sends(
        with(with(Messages.acm(), BACKWARD_CALL, "1204"), CALL_DIVERSION, "1a")
            .with(REDIRECTION_NUMBER, national("893")));
    assertThat(phone.expects(181).header("History-Info"))
        .endsWith("+49893@127.0.0.1:5060;user=phone;cause=302?Privacy=history>;index=1.1.1;mp=1.1");
    exchange.sends(
        with(IsupMessage.of(CPG), EVENT_INFORMATION, "01")
            .with(GENERIC_NOTIFICATION, Notification.CALL_IS_WAITING));
    assertThat(phone.expects(180).header("Alert-Info")).isEqualTo(WAITING);
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
  }

  @Test
  void userToUserTowardSip() {
    exchange.sends(with(with(CALL, USER_TO_USER, "000d0aff"), USER_TO_USER_INDICATORS, "14"));
    SipMessage invite = phone.expects("INVITE");
    assertThat(invite.header("User-to-User")).startsWith("000d0aff;encoding=hex");
    phone.sends(phone.response(invite, 180).with("User-to-User", "0441"));
    IsupMessage acm = exchange.expects(ACM);
    assertThat(hex(acm, USER_TO_USER)).isEqualTo("0441");
    assertThat(hex(acm, USER_TO_USER_INDICATORS)).isEqualTo("0d");
    phone.answers();
    exchange.expects(ANM);
    exchange.sends(with(Messages.rel(NORMAL_CLEARING), USER_TO_USER, "0442")).expects(RLC);
    assertThat(phone.accepts("BYE").header("User-to-User")).startsWith("0442;");
  }

  @Test
  void userToUserFromSip() {
    phone.invites(invite("+4930123456").with("User-to-User", "342342ef34;encoding=hex"));
    assertThat(hex(exchange.expects(IAM), USER_TO_USER)).isEqualTo("342342ef34");
    exchange.sends(Messages.acm()).sends(with(Messages.anm(), USER_TO_USER, "0441"));
    phone.expects(180);
    assertThat(phone.expects(200).header("User-to-User")).startsWith("0441;");
    phone.acks();
    phone.sends(phone.request("BYE").with("User-to-User", "0442")).expects(200);
    assertThat(hex(exchange.expects(REL), USER_TO_USER)).isEqualTo("0442");
    exchange.sends(Messages.rlc());
  }

  @Test
  void callsThatPlainSipCannotTake() {
    exchange.sends(with(CALL, USER_TO_USER_INDICATORS, "18"));
    assertThat(exchange.expectsRelease(CauseValue.FACILITY_REJECTED).diagnostics())
        .hasToString("2a");
    exchange.sends(with(with(CALL, OPTIONAL_FORWARD_CALL, "03"), CUG_INTERLOCK, "04900001"));
    exchange.expectsRelease(CauseValue.NOT_MEMBER_OF_CUG);
    exchange.sends(CALL.with(HOP_COUNTER, 1));
    exchange.expectsRelease(CauseValue.EXCHANGE_ROUTING_ERROR);
  }

  @Test
  void routingDataTowardSip() {
    exchange.sends(
        with(with(CALL, OPTIONAL_FORWARD_CALL, "02"), CUG_INTERLOCK, "04900001")
            .with(CALLED_NUMBER, national("D12330123456"))
            .with(TRANSIT_NETWORK, TransitNetwork.national(1, "01303"))
            .with(PRIORITY_CLASS, true)
            .with(CCSS, true)
            .with(HOP_COUNTER, 10));
    SipMessage invite = phone.expects("INVITE");
    assertThat(invite.requestUri()).startsWith("sip:+4930123456;cic=+49-01303;npdi;rn=+49-D123@");
    assertThat(invite.header("Resource-Priority")).isEqualTo("ets.0");
    assertThat(invite.header("Max-Forwards")).isEqualTo("17");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  @Test
  void routingDataFromSip() {
    phone.invites(
        invite("+4930123456;cic=+49-01303;npdi;rn=+49-D123")
            .with("Resource-Priority", "ets.2")
            .with("Max-Forwards", "18"));
    IsupMessage iam = exchange.expects(IAM);
    assertThat(iam.get(CALLED_NUMBER)).contains(national("D12330123456F"));
    assertThat(hex(iam, TRANSIT_NETWORK)).isEqualTo("a0100303");
    assertThat(iam.get(PRIORITY_CLASS)).contains(true);
    assertThat(iam.get(HOP_COUNTER)).contains(9);
    assertThat(hex(iam, USER_SERVICE_INFORMATION)).isEqualTo("9090a3");
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
  }

  @Test
  void conferenceAndTransferNotificationsAreAbsorbed() {
    exchange.sends(CALL);
    phone.expects("INVITE");
    phone.answers();
    exchange.expects(CON);
    for (String notification : List.of("c2", "ea")) {
      exchange.sends(
          with(
              with(IsupMessage.of(CPG), EVENT_INFORMATION, "02"),
              GENERIC_NOTIFICATION,
              notification));
    }
    phone.expectsNothing();
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  private SipMessage invite(String number) {
    return phone.newInvite(number).withSdp(FakePhone.AUDIO);
  }

  private static PartyNumber national(String digits) {
    return PartyNumber.of(NatureOfAddress.NATIONAL, digits);
  }

  private static IsupMessage with(IsupMessage message, Parameter<?> key, String hex) {
    return message.with(new RawParameter(key.code(), Octets.parse(hex)));
  }

  private static <T> String hex(IsupMessage message, Parameter<T> key) {
    return message.get(key).map(value -> key.encode(value).octets().toString()).orElse("");
  }
}
