package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.isupgw.isup.CauseValue;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

/** The statuses of an IMS, and what comes before its table. */
class ImsCausesFlowTest extends ImsFlowTest {
  private static final String TABLE =
      "400 414 416 420 421:111, 403 417 501:79, 404 485:1, 408 504:102, 410:22, 422:31, 433:24,"
          + " 480:20, 483:25, 484:28, 486 600:17, 488:50, 502:27, 503:41, 513:95, 603:21, 604:2,"
          + " 606:88";

  @Test
  void everyStatusHasTheCauseOfTheTable() {
    Map<Integer, Integer> causes = new HashMap<>();
    for (String row : TABLE.split(", ", -1)) {
      String[] sides = row.split(":", 2);
      for (String status : sides[0].split(" ", -1)) {
        causes.put(Integer.valueOf(status), Integer.valueOf(sides[1]));
      }
    }
    for (int status = 400; status < 700; status++) {
      int cause = causes.getOrDefault(status, 127);
      String row = causes.containsKey(status) ? "" + status : "any other status";
      refuses(status, any -> any, cause, "profile ims: " + row + " to cause " + cause);
      advance(40);
    }
  }

  @Test
  void theSpecialCasesOfRfc3398DoNotHold() {
    UnaryOperator<SipMessage> warned = failure -> failure.with("Warning", "305 sbc \"No codec\"");
    refuses(488, warned, 50, "profile ims: 488 to cause 50");
    refuses(606, warned, 88, "profile ims: 606 to cause 88");
    for (int status : new int[] {300, 301, 302, 305, 380}) {
      refuses(
          status,
          moved -> moved.without("Contact"),
          127,
          "profile ims: any other status to cause 127");
    }
  }

  @Test
  void aReasonHeaderWins() {
    refuses(480, failure -> failure.with("Reason", "Q.850;cause=19"), 19, "Reason header");
  }

  @Test
  void theOperatorsRowsWinAndSoDoesTheirRowForOthers() {
    configure("trusted: true", "trusted: true, causes: {toIsup: {500: 41}}");
    refuses(500, any -> any, 41, "500 to cause 41");
    refuses(480, any -> any, 20, "profile ims: 480 to cause 20");
    configure("trusted: true", "trusted: true, causes: {toIsup: {other: 31}}");
    refuses(480, any -> any, 31, "any other status to cause 31");
  }

  @Test
  void reroutingGoesByTheCause() {
    exchange.sends(iam("89123456", "40555100"));
    phone.expects("INVITE");
    phone.refuses(504);
    backup.expects("INVITE");
    backup.refuses(604);
    exchange.expectsRelease(new CauseValue(2));

    exchange.sends(iam("89123456", "40555100"));
    phone.expects("INVITE");
    phone.refuses(502);
    exchange.expectsRelease(new CauseValue(27));
  }

  private void refuses(int status, UnaryOperator<SipMessage> change, int cause, String rule) {
    Fork callee = exchangeCalls();
    callee.sends(change.apply(callee.response(status)));
    phone.expects("ACK");
    exchange.expectsRelease(new CauseValue(cause));
    assertThat(record().details().get("causeRule")).endsWith(rule);
  }
}
