package org.isupgw.gateway.flow;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;

/** Flows on routing.yaml, whose three trunk groups all lead to the one exchange. */
abstract class RoutedFlowTest extends FlowTest {
  @Override
  String config() {
    try (InputStream in = RoutedFlowTest.class.getResourceAsStream("routing.yaml")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** An IAM from 30123456 for a national number, or for an international one with its plus sign. */
  static IsupMessage iam(String called) {
    return Messages.iam(called, "30123456");
  }

  static IsupMessage dialling(String digits) {
    return iam("1").with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.UNKNOWN, digits));
  }

  /** Sends the IAM and has the callee refuse it as busy. Returns the INVITE. */
  SipMessage reaches(FakePhone callee, IsupMessage iam) {
    exchange.sends(iam);
    SipMessage invite = callee.expects("INVITE");
    callee.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
    return invite;
  }

  /** Has the phone send the INVITE, and the exchange refuse it. Returns the IAM. */
  IsupMessage reachesExchange(FakePhone caller, SipMessage invite) {
    caller.invites(invite.withSdp(FakePhone.AUDIO));
    IsupMessage iam = exchange.expects(MessageType.IAM);
    exchange.releases(CauseValue.DESTINATION_OUT_OF_ORDER);
    caller.expectsFailure(502);
    return iam;
  }

  static String called(IsupMessage iam) {
    return iam.get(CALLED_NUMBER).orElseThrow().digits();
  }
}
