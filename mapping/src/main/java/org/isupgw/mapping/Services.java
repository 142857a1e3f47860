package org.isupgw.mapping;

import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Notification;
import org.isupgw.mapping.sip.SipHeaders;

/** What the supplementary services add to the messages that follow the IAM. */
public final class Services {
  private static final String WAITING = "<urn:alert:service:call-waiting>";

  private Services() {}

  /** The headers for the SIP message that stands for an ACM, CPG, ANM, CON or REL. */
  public static SipHeaders headers(IsupMessage message, IsupMessage iam, SipTrunk trunk) {
    return message.all(GENERIC_NOTIFICATION).contains(Notification.CALL_IS_WAITING)
        ? SipHeaders.of("Alert-Info", WAITING)
        : SipHeaders.NONE;
  }

  /** The message, our own or an enclosed one, with what the headers around it say. */
  public static IsupMessage apply(
      IsupMessage message, SipHeaders headers, IsupMessage iam, SipTrunk trunk) {
    boolean news =
        ProgressMapping.isAlerting(message)
            && headers.lists("Alert-Info", WAITING)
            && !headers(message, iam, trunk).lists("Alert-Info", WAITING);
    return news ? message.adding(GENERIC_NOTIFICATION, Notification.CALL_IS_WAITING) : message;
  }
}
