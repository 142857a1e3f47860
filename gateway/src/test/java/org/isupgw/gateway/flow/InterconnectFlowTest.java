package org.isupgw.gateway.flow;

import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.lab.exchange.Messages.iam;

import java.nio.file.Path;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.lab.phone.SipMessage;

/** Calls with peers that have further keys. */
abstract class InterconnectFlowTest extends FlowTest {
  static final String NUMBER = "+4930123456";
  static final IsupMessage TO_CORE = iam("30123456", "40555100");
  static final IsupMessage TO_BOTH = iam("89123456", "40555100");
  static final IsupMessage TO_BACKUP = iam("+361234567", "40555100");

  private String yaml = CONFIG;

  @Override
  String config() {
    return yaml;
  }

  /** Reloads with these keys for the trusted peer and for the other. */
  void peersHave(String core, String backup) {
    reload(
        CONFIG
            .replace("trusted: true}", "trusted: true, " + core + "}")
            .replace("\"tcp:127.0.0.3:5080\"}", "\"tcp:127.0.0.3:5080\", " + backup + "}"));
  }

  void reload(String next) {
    yaml = next;
    try {
      reconfigure(ConfigLoader.load(yaml, Path.of(".")));
    } catch (ConfigException e) {
      throw new AssertionError(e);
    }
  }

  /** The INVITE for that IAM, which the callee refuses. */
  SipMessage inviteFor(IsupMessage iam, FakePhone callee) {
    exchange.sends(iam);
    SipMessage invite = callee.expects("INVITE");
    callee.refuses(486);
    exchange.expectsRelease(USER_BUSY);
    return invite;
  }

  void hangUp(FakePhone party) {
    party.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  /** Gives the probe of the adopted dialog. */
  SipMessage crash() {
    advance(40);
    kill();
    advance(4);
    restart();
    return phone.accepts("OPTIONS");
  }

  static IsupMessage withheld(IsupMessage iam) {
    PartyNumber number = iam.get(CALLING_NUMBER).orElseThrow();
    return iam.with(CALLING_NUMBER, number.withPresentation(Presentation.RESTRICTED));
  }
}
