package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;

import java.nio.file.Path;
import java.time.InstantSource;
import org.isupgw.call.routing.Router;
import org.isupgw.call.routing.Trial;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Trunk groups in URIs. The clauses are those of RFC 4904. */
class TrunkGroupUriTest extends InterconnectFlowTest {
  private static final String OURS = ";trunk-context=gw.example";
  private static final String KEYS = "tgrp: {context: gw.example}";

  /** The routes from the peer lead to two of three trunk groups. */
  private void withThreeGroups(String keys) {
    peersHave(keys, "");
    reload(
        config()
            .replace(
                "    circuits: [{cics: 1-2}]\n",
                """
                    circuits: [{cics: 1-2}]
                  - {name: Second, pointCode: 200, circuits: [{cics: 5}]}
                  - {name: third, pointCode: 200, circuits: [{cics: 9}]}
                """)
            .replace(
                "{from: core, prefix: \"+49\", to: exchange}",
                """
                {from: core, to: [exchange, Second]}
                  - {from: core, prefix: "+49900", bar: 21}
                  - {from: core, prefix: "+33", to: third}\
                """));
    exchange.acknowledgeResets();
  }

  /** 6.1, and a target refresh must not lose it. */
  @Test
  void ourContactNamesTheOriginatingTrunkGroupForTheWholeCall() {
    peersHave("tgrp: true, domain: {from: gw.example}", "");
    answeredBy(phone, TO_CORE);
    String contact = "<sip:+4940555100;tgrp=exchange" + OURS + "@127.0.0.1:5060;user=phone>";
    assertThat(phone.invite.header("Contact")).isEqualTo(contact);
    assertThat(phone.invite.requestUri()).doesNotContain("tgrp");
    crash();
    phone.sends(phone.request("UPDATE"));
    assertThat(phone.expects(200).header("Contact")).isEqualTo(contact);
    String target = contact.substring(1, contact.length() - 1);
    phone.sends(phone.request("BYE").withStartLine("BYE " + target + " SIP/2.0")).expects(200);
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  /** 7.2. */
  @Test
  void aWithheldCallerHasAToken() {
    peersHave("", KEYS);
    assertThat(inviteFor(withheld(TO_BACKUP), backup).header("Contact"))
        .isEqualTo(
            "<sip:0;phone-context=gw.example;tgrp=exchange"
                + OURS
                + "@127.0.0.1:5060;transport=tcp;user=phone>");
  }

  /** 5 and 6.1. */
  @Test
  void theTerminatingTrunkGroupIsEscapedAndOnlyInTheRequestUri() {
    peersHave("tgrp: {terminating: 'a/b; <\"ü@'}, domain: ims.example", "");
    SipMessage invite = inviteFor(TO_CORE, phone);
    assertThat(invite.requestUri())
        .isEqualTo(
            "sip:+4930123456;tgrp=a/b%3B%20%3C%22%C3%BC%40;trunk-context=ims.example"
                + "@ims.example;user=phone");
    assertThat(invite.header("To")).doesNotContain("tgrp");
  }

  /** 5 and 6.2. */
  @ParameterizedTest
  @CsvSource({
    "sip:+4930123456;tgrp=Second;trunk-context=gw.example@127.0.0.1;user=phone, Second",
    "tel:+4930123456;TGRP=s%65cond;trunk-context=GW.example., Second",
    "sip:+4930123456;tgrp=Second;trunk-context=other.example@127.0.0.1, exchange",
    "sip:+4930123456;tgrp=Second;trunk-context=127.0.0.1@127.0.0.1, exchange",
    "sip:+4930123456;tgrp=Second@127.0.0.1, exchange",
    "sip:112;tgrp=Second;trunk-context=gw.example@127.0.0.1, Second",
    "sip:112;tgrp=none;trunk-context=gw.example@127.0.0.1, exchange"
  })
  void theRequestUriChoosesAmongTheTargets(String uri, String group) {
    withThreeGroups(KEYS);
    assertThat(groupFor(uri)).isEqualTo(group);
  }

  @Test
  void theFlagAloneTakesTheHostOfTheRequestUriForOurs() {
    withThreeGroups("tgrp: true");
    assertThat(groupFor("sip:+4930123456;tgrp=Second;trunk-context=gw7.example@gw7.example"))
        .isEqualTo("Second");
  }

  @Test
  void withoutTheKeyTheParametersMeanNothing() {
    withThreeGroups("domain: gw.example");
    assertThat(groupFor("tel:+4930123456;tgrp=Second" + OURS)).isEqualTo("exchange");
    assertThat(record().details()).doesNotContainKeys("originatingTgrp", "terminatingTgrp");
  }

  @Test
  void thePeersOwnTrunkGroupIsRecorded() {
    withThreeGroups("tgrp: {context: '+49-30'}");
    assertThat(groupFor("tel:+4930123456;tgrp=Second;trunk-context=+4930")).isEqualTo("Second");
    assertThat(record().details())
        .containsEntry("originatingTgrp", "TG 1")
        .containsEntry("originatingTrunkContext", "far.example")
        .containsEntry("terminatingTgrp", "Second");
  }

  /** 6.2 and 8. */
  @ParameterizedTest
  @CsvSource({
    "+4930123456, none, 404, tgrp none is no trunk group of ours",
    "+4930123456, third, 404, tgrp third is no target of",
    "+49900123, Second, 403, bars calls to"
  })
  void noOtherTrunkGroupIsUsedAndNoRouteIsEscaped(
      String number, String label, int status, String reason) {
    withThreeGroups(KEYS);
    invite("tel:" + number + ";tgrp=" + label + OURS);
    phone.expectsFailure(status);
    assertThat(record().reason()).contains(reason);
  }

  @Test
  void routeExplainsTheChoice() throws ConfigException, Trial.Misuse {
    withThreeGroups(KEYS);
    Router router = new Router(ConfigLoader.load(config(), Path.of(".")), InstantSource.system());
    Trial.Verdict verdict =
        new Trial("core", "tel:+4930123456;tgrp=Second" + OURS, null, null, null).run(router, null);
    assertThat(verdict.targets()).containsExactly("Second");
    assertThat(verdict.lines()).contains("  tgrp chooses trunk group Second");
  }

  private void invite(String uri) {
    phone.invites(
        phone
            .newInvite(NUMBER)
            .withStartLine("INVITE " + uri + " SIP/2.0")
            .with("Contact", "<sip:+491;tgrp=TG%201;trunk-context=far.example@127.0.0.2:5080>")
            .withSdp(FakePhone.AUDIO));
  }

  private String groupFor(String uri) {
    invite(uri);
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
    return record().trunkGroup();
  }
}
