package org.isupgw.lab.exchange;

import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Category;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.PartyNumber;

/** The messages of an ordinary call. A script varies them with {@link IsupMessage#with}. */
public final class Messages {
  private Messages() {}

  /** A speech call. A number with a leading + is international, any other is national. */
  public static IsupMessage iam(String called, String calling) {
    return IsupMessage.of(MessageType.IAM)
        .with(NATURE_OF_CONNECTION, NatureOfConnection.EMPTY)
        .with(FORWARD_CALL, ForwardCall.EMPTY.with(ForwardCall.ISUP_ALL_THE_WAY, true))
        .with(CALLING_CATEGORY, Category.ORDINARY)
        .with(TRANSMISSION_MEDIUM, Medium.SPEECH)
        .with(CALLED_NUMBER, number(called))
        .with(CALLING_NUMBER, number(calling));
  }

  /** The subscriber is free and being alerted. */
  public static IsupMessage acm() {
    return IsupMessage.of(MessageType.ACM)
        .with(
            BACKWARD_CALL,
            BackwardCall.EMPTY
                .with(BackwardCall.CHARGE, BackwardCall.Charge.CHARGE)
                .with(BackwardCall.CALLED_STATUS, BackwardCall.CalledStatus.SUBSCRIBER_FREE)
                .with(BackwardCall.CALLED_CATEGORY, BackwardCall.CalledCategory.ORDINARY)
                .with(BackwardCall.ISUP_ALL_THE_WAY, true));
  }

  public static IsupMessage anm() {
    return IsupMessage.of(MessageType.ANM);
  }

  public static IsupMessage rel(CauseValue cause) {
    return IsupMessage.of(MessageType.REL).with(CAUSE, Cause.of(cause, Location.PUBLIC_LOCAL));
  }

  public static IsupMessage rlc() {
    return IsupMessage.of(MessageType.RLC);
  }

  /** A few words for a ladder: "IAM 30123456", "REL cause 16". */
  static String label(IsupMessage message) {
    return message.type().name()
        + message.get(CALLED_NUMBER).map(number -> " " + number.digits()).orElse("")
        + message.get(CAUSE).map(cause -> " cause " + cause.value().value()).orElse("");
  }

  private static PartyNumber number(String text) {
    return text.startsWith("+")
        ? PartyNumber.of(NatureOfAddress.INTERNATIONAL, text.substring(1))
        : PartyNumber.of(NatureOfAddress.NATIONAL, text);
  }
}
