package org.isupgw.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER_RESTRICTION;
import static org.isupgw.mapping.Calls.BASIC;
import static org.isupgw.mapping.Calls.TRUSTED;
import static org.isupgw.mapping.Calls.UNTRUSTED;
import static org.isupgw.mapping.Calls.header;
import static org.isupgw.mapping.Calls.headers;
import static org.isupgw.mapping.Calls.hex;
import static org.isupgw.mapping.Calls.iamOf;
import static org.isupgw.mapping.Calls.invite;
import static org.isupgw.mapping.Calls.national;

import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.service.Diversion;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.mapping.trunk.SipTrunk.DiversionHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiversionTest {
  private static final SipTrunk OLD_STYLE = TRUSTED.withDiversion(DiversionHeaders.DIVERSION);
  private static final IsupMessage FORWARDING =
      ProgressMapping.progress(SipStatus.FORWARDED, true, false).get(0);

  /** RFC 5806 9.2.6. */
  private static IsupMessage fiveTimes() throws Refusal {
    return iamOf(
        invite(
            "tel:+19195551004",
            "Diversion: <tel:+19195551002>;reason=user-busy;privacy=\"full\";counter=4",
            "Diversion: <tel:+19195551001>;reason=unconditional;counter=1"),
        TRUSTED);
  }

  @Test
  void diversionHeadersToIsup() throws Refusal {
    assertThat(hex(fiveTimes(), REDIRECTING_NUMBER)).isEqualTo("8414919155150002");
    assertThat(hex(fiveTimes(), ORIGINAL_CALLED_NUMBER)).isEqualTo("8410919155150001");
    assertThat(hex(fiveTimes(), REDIRECTION_INFORMATION)).isEqualTo("3315");
  }

  /** RFC 5806 9.2.5. */
  @Test
  void isupToDiversionHeaders() throws Refusal {
    assertThat(header("Diversion", fiveTimes(), OLD_STYLE))
        .containsExactly(
            "<sip:+19195551002@gw;user=phone>;reason=user-busy;counter=4;privacy=full",
            "<sip:+19195551001@gw;user=phone>;reason=unconditional;counter=1;privacy=off");
    assertThat(header("History-Info", fiveTimes(), OLD_STYLE)).isEmpty();
    assertThat(SetupMapping.invite(fiveTimes(), TRUSTED).to())
        .isEqualTo("<sip:+19195551001@peer;user=phone>");
  }

  /** The placeholders are those of RFC 7544 5, note 4. */
  @Test
  void isupToHistoryInfoAndBack() throws Refusal {
    assertThat(header("History-Info", fiveTimes(), TRUSTED))
        .containsExactly(
            "<sip:+19195551001@gw;user=phone>;index=1",
            "<sip:unknown@unknown.invalid;cause=302>;index=1.1;mp=1",
            "<sip:unknown@unknown.invalid;cause=404>;index=1.1.1;mp=1.1",
            "<sip:unknown@unknown.invalid;cause=404>;index=1.1.1.1;mp=1.1.1",
            "<sip:+19195551002@gw;user=phone;cause=404?Privacy=history>;index=1.1.1.1.1;mp=1.1.1.1",
            "<sip:+19195551004@gw;user=phone;cause=486>;index=1.1.1.1.1.1;mp=1.1.1.1.1");
    assertThat(iamOf(SetupMapping.invite(fiveTimes(), TRUSTED), TRUSTED).parameters())
        .containsAll(fiveTimes().without(HOP_COUNTER).parameters());
  }

  /** RFC 4458 2.2. */
  @ParameterizedTest
  @CsvSource({
    "404, 0301",
    "486, 1311",
    "408, 2321",
    "302, 3331",
    "487, 0341",
    "480, 0351",
    "503, 0361",
    "380, ''"
  })
  void causes(String cause, String information) throws Refusal {
    IsupMessage iam =
        iamOf(
            TRUSTED,
            "History-Info: <sip:+49891@a>;index=1, <sip:bob@192.0.2.5>;index=1.1;rc=1",
            "History-Info: <sip:+4930123456@a;cause=" + cause + ">;index=1.2;mp=1");
    assertThat(hex(iam, REDIRECTION_INFORMATION)).isEqualTo(information);
    assertThat(hex(iam, REDIRECTING_NUMBER)).isEqualTo(information.isEmpty() ? "" : "83109801");
  }

  @Test
  void theReasonOfTheEntryThatWasLeftAndPrivacyForAll() throws Refusal {
    IsupMessage iam =
        iamOf(
            TRUSTED,
            "Privacy: history",
            "History-Info: <sip:+49891@a?Reason=SIP%3Bcause%3D408>;index=1",
            "History-Info: <sip:+4930123456@a>;index=1.1;mp=1");
    assertThat(hex(iam, REDIRECTION_INFORMATION)).isEqualTo("2421");
    assertThat(hex(iam, REDIRECTING_NUMBER)).isEqualTo("83149801");
    assertThat(hex(iam, CALLING_NUMBER)).startsWith("0313");
  }

  /** RFC 4244 4.3.3.1.2, as senders escape it, and as the RFC's own examples do not. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Reason=SIP%3Bcause%3D302 | 3331",
        "reason=sip%3bcause%3d486 | 1311",
        "Reason=SIP%3Bcause=408 | 2321",
        "Reason=SIP;cause=408;text=\"Request Timeout\" | 2321",
        "Reason=SIP%20%3B%20cause%20%3D%20480 | 0351",
        "Reason=SIP%3Btext%3D%22Moved%2C%20cause%3D486%22%3Bcause%3D302 | 3331",
        "Reason=Q.850%3Bcause%3D19&Reason=SIP%3Bcause%3D486 | 1311",
        "Reason=Q.850%3Bcause%3D19%2CSIP%3Bcause%3D503 | 0361",
        "Reason=Q.850%3Bcause%3D17 | 1311",
        "Privacy=none&Reason=SIP%3Bcause%3D301 | 3331",
        "Reason=SIP%3Bcause%3D600 | 1311",
        "Reason=SIP%3Bcause%3D603 | 0301",
        "Reason=SIP%3Bcause%3D380 | ''",
        "Subject=Reason%3DSIP%3Bcause%3D302 | ''",
      })
  void anEscapedReasonAloneIsADiversion(String headers, String information) throws Refusal {
    IsupMessage iam =
        iamOf(
            TRUSTED,
            "History-Info: <sip:+49891@a?" + headers + ">;index=1, <sip:+4930123456@a>;index=1.1");
    assertThat(hex(iam, REDIRECTION_INFORMATION)).isEqualTo(information);
    assertThat(hex(iam, REDIRECTING_NUMBER)).isEqualTo(information.isEmpty() ? "" : "83109801");
  }

  /** In each row, ! stands for an escaped Reason of 486, and # for the called number. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<tel:+49891!>;index=1 | 1311 | 83109801",
        "<tel:+49891!>, <tel:#> | 1311 | 83109801",
        "<tel:+49891!&Privacy=history>;index=1, <tel:#>;index=2 | 1411 | 83149801",
        "<tel:+49892!>;index=1, <tel:+49891!>;index=2, <tel:#>;index=3 | 1312 | 83109801",
        "<tel:+49891>;index=1, <sip:bob@ua!>;index=1.1, <tel:#>;index=1.2 | 1311 | 83109801",
        "<tel:+49891>;index=1, <sip:a@b!>;index=1.1, <sip:c@d!>;index=1.2, <tel:#>;index=1.3"
            + " | 1311 | 83109801",
        "<tel:+49891?Privacy=history>;index=1, <sip:bob@ua!>;index=1.1, <tel:#>;index=1.2"
            + " | 1411 | 83149801",
        "<tel:+49891>;index=1, <sip:bob@ua!>;index=1.1;rc=1, <tel:#>;index=1.2;mp=1"
            + " | 1311 | 83109801",
        "<sip:anonymous@anonymous.invalid!>;index=1, <tel:#>;index=2 | 1311 | ''",
        "<sip:#@gw1!>;index=1, <sip:030123456@gw2>;index=2 | '' | ''",
        "<sip:#@gw1!>;index=1 | '' | ''",
        "<tel:+49891>;index=1, <tel:#>;index=1.1 | '' | ''",
        "<tel:+49891!>;index=1, <tel:#>;index=1.1;rc=1 | '' | ''",
      })
  void onlyAnotherUserIsADiversion(String entries, String information, String redirecting)
      throws Refusal {
    String header = entries.replace("!", "?Reason=SIP%3Bcause%3D486").replace("#", "+4930123456");
    IsupMessage iam = iamOf(TRUSTED, "History-Info: " + header);
    assertThat(hex(iam, REDIRECTION_INFORMATION)).isEqualTo(information);
    assertThat(hex(iam, REDIRECTING_NUMBER)).isEqualTo(redirecting);
  }

  @Test
  void aHugeCounterIsFive() throws Refusal {
    assertThat(
            hex(
                iamOf(TRUSTED, "Diversion: <tel:+49891>;counter=999999999"),
                REDIRECTION_INFORMATION))
        .isEqualTo("0305");
  }

  /** After RFC 4458 6.4. */
  @Test
  void voicemailTarget() throws Refusal {
    String uri = "sip:+15555552000@example.com;user=phone;target=tel:%2B15555551002;cause=486";
    assertThat(hex(iamOf(invite(uri), TRUSTED), REDIRECTING_NUMBER)).isEqualTo("8410515555150002");
  }

  @ParameterizedTest
  @CsvSource({
    "<tel:+49891>, 83109801",
    "<sip:030123456@a>, ''",
    "<tel:+493012>, ''",
    "<sip:bob@a>, ''"
  })
  void aToThatDiffersIsTheOriginalCalledNumber(String to, String original) throws Refusal {
    assertThat(hex(iamOf(TRUSTED, "To: " + to), ORIGINAL_CALLED_NUMBER)).isEqualTo(original);
  }

  @ParameterizedTest
  @CsvSource({
    "0a, 00, 181, <sip:+49891@gw;user=phone;cause=486>;index=1.1;mp=1",
    "0a, 01, 181, <sip:anonymous@anonymous.invalid;cause=486?Privacy=history>;index=1.1;mp=1",
    "0b, 00, 181, <sip:anonymous@anonymous.invalid;cause=486?Privacy=history>;index=1.1;mp=1",
    "09, 00, 183, ''",
  })
  void theCallerIsToldWhatBothUsersAllow(
      String diversion, String restriction, int status, String entry) {
    IsupMessage acm =
        Calls.with(IsupMessage.of(ACM), CALL_DIVERSION, diversion)
            .with(REDIRECTION_NUMBER, national("891"));
    acm = Calls.with(acm, REDIRECTION_NUMBER_RESTRICTION, restriction);
    assertThat(ProgressMapping.status(acm).code()).isEqualTo(status);
    assertThat(
            Services.headers(acm, BASIC, UNTRUSTED).items("History-Info").stream()
                .skip(1)
                .findFirst()
                .orElse(""))
        .isEqualTo(entry);
  }

  @Test
  void a181SaysWhyAndWhere() {
    SipHeaders headers =
        headers("History-Info: <tel:+4930123456>;index=1, <sip:+49891@a;cause=408>;index=1.1;mp=1");
    IsupMessage cpg = Services.apply(FORWARDING, headers, BASIC, TRUSTED);
    assertThat(hex(cpg, EVENT_INFORMATION)).isEqualTo("05");
    assertThat(hex(cpg, CALL_DIVERSION)).isEqualTo("12");
    assertThat(hex(cpg, GENERIC_NOTIFICATION)).isEqualTo("fb");
    assertThat(hex(cpg, REDIRECTION_NUMBER)).isEqualTo("83109801");
    assertThat(hex(cpg, REDIRECTION_NUMBER_RESTRICTION)).isEqualTo("00");
  }

  @Test
  void ourOwnHistoryEchoedIsNoNews() throws Refusal {
    IsupMessage anm = ProgressMapping.answer(true);
    SipHeaders echo = SetupMapping.invite(fiveTimes(), TRUSTED).content().headers();
    assertThat(Services.apply(anm, echo, fiveTimes(), TRUSTED).has(REDIRECTION_NUMBER)).isFalse();
  }

  @Test
  void eachContactAddsADiversion() throws Refusal {
    IsupMessage iam = Calls.with(BASIC, FORWARD_CALL, "4000");
    IsupMessage once =
        Diversion.toContact(iam, "<sip:+49891@a;cause=486>", SipHeaders.NONE, TRUSTED);
    assertThat(hex(once, CALLED_NUMBER)).isEqualTo("031098f1");
    assertThat(hex(once, FORWARD_CALL)).isEqualTo("0000");
    assertThat(hex(once, REDIRECTION_INFORMATION)).isEqualTo("1311");
    SipHeaders told = headers("Diversion: <tel:+49891>;reason=no-answer;privacy=full");
    IsupMessage twice = Diversion.toContact(once, "<tel:+49892>", told, TRUSTED);
    assertThat(hex(twice, ORIGINAL_CALLED_NUMBER)).isEqualTo("031003214365");
    assertThat(hex(twice, REDIRECTING_NUMBER)).isEqualTo("83149801");
    assertThat(hex(twice, REDIRECTION_INFORMATION)).isEqualTo("1322");
  }

  @Test
  void thereIsNoSixthDiversionAndNoneToAName() {
    assertThatThrownBy(
            () -> Diversion.toContact(fiveTimes(), "<tel:+49891>", SipHeaders.NONE, TRUSTED))
        .hasMessageContaining("too often");
    assertThatThrownBy(() -> Diversion.toContact(BASIC, "<sip:bob@a>", SipHeaders.NONE, TRUSTED))
        .hasMessageContaining("without a telephone number");
  }
}
