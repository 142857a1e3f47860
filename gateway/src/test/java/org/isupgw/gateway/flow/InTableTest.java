package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.CauseValue.UNALLOCATED_NUMBER;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

/** Local tables, on a gateway that has no SCP. */
class InTableTest extends FlowTest {
  @Override
  String config() {
    return CONFIG
        + """
        in:
          triggers: [{prefix: "+49800", table: free}]
          tables:
            free:
              - {number: "+498001", to: ["+49301", "+49302", "+49303", "+49304"], noAnswer: 20s}
              - {number: "+498002", to: ["+49301", "+49302"], tryNextOn: [busy]}
              - {prefix: "+498007", to: "+49407"}
        """;
  }

  @Test
  void busyFailureAndNoAnswerEachLeadToTheNextAndTheLastRingsOn() {
    exchange.sends(iam("8001", "40555100")).expects(ACM);
    invited("+49301").refuses(486);
    invited("+49302").refuses(503);
    invited("+49303").replies(180);
    exchange.expects(CPG);
    advance(20);
    phone.accepts("CANCEL");
    SipMessage given = phone.invite;
    invited("+49304").sends(phone.response(given, 487)).expects("ACK");
    phone.replies(180);
    exchange.expects(CPG);
    advance(40);
    phone.answers();
    exchange.expects(ANM);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(record().details())
        .containsEntry("table", "free")
        .containsEntry("translated", "+49304")
        .containsKey("leg4");
  }

  @Test
  void anEndThatIsNotListedReachesTheCaller() {
    exchange.sends(iam("8002", "40555100")).expects(ACM);
    invited("+49301").refuses(503);
    exchange.expectsRelease(TEMPORARY_FAILURE);
  }

  @Test
  void aPrefixKeepsTheRestOfTheNumber() {
    phone.invites("+49800712");
    assertThat(InFlowTest.called(exchange.expects(IAM))).isEqualTo("40712F");
    phone.expects(183);
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
  }

  @Test
  void aNumberWithoutARowGetsCause1() {
    exchange.sends(iam("8009", "40555100")).expectsRelease(UNALLOCATED_NUMBER);
  }

  @Test
  void otherCallsAreAsWithoutIn() {
    exchange.sends(iam("30123", "40555100")).expectsNothing();
    invited("+4930123").refuses(486);
    exchange.expectsRelease(USER_BUSY);
    assertThat(record().details()).doesNotContainKeys("leg1", "serviceKey");
  }

  private FakePhone invited(String number) {
    advance(0);
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:" + number + "@");
    return phone;
  }
}
