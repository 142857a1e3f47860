package org.isupgw.mapping;

import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.CRG;
import static org.isupgw.isup.MessageType.EHZA;
import static org.isupgw.isup.MessageType.FAA;
import static org.isupgw.isup.MessageType.FAC;
import static org.isupgw.isup.MessageType.FAR;
import static org.isupgw.isup.MessageType.FIN;
import static org.isupgw.isup.MessageType.FOT;
import static org.isupgw.isup.MessageType.FRJ;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.LOP;
import static org.isupgw.isup.MessageType.NANA;
import static org.isupgw.isup.MessageType.NRM;
import static org.isupgw.isup.MessageType.PAM;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.MessageType.UIN;
import static org.isupgw.isup.MessageType.UNKNOWN;
import static org.isupgw.isup.MessageType.USR;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Notification;

/** Hold, suspend and the other messages that change no call state (RFC 3398 9 and 13.1). */
public final class MidCallMapping {
  /** Those that mean something beyond one circuit; a peer can never block or reset by INFO. */
  private static final Set<MessageType> END_TO_END =
      EnumSet.of(
          APM, CFN, CHG, CHGE, CHGEA, CPG, CRG, EHZA, FAA, FAC, FAR, FIN, FOT, FRJ, IDR, INF, INR,
          IRS, LOP, NANA, NRM, PAM, PRI, RES, SUS, UIN, UNKNOWN, USR);

  private MidCallMapping() {}

  /** Whether the message travels in an INFO with SIP-I. */
  public static boolean goesInInfo(IsupMessage message) {
    return END_TO_END.contains(message.type());
  }

  /** Whether it may come before the ACM, and then travels backward in a 183. */
  public static boolean mayPrecedeAcm(IsupMessage message) {
    MessageType type = message.type();
    return goesInInfo(message) && type != CPG && type != SUS && type != RES;
  }

  /** True for a hold notification, false for a retrieval, and empty for any other message. */
  public static Optional<Boolean> holds(IsupMessage message) {
    List<Notification> notifications = message.all(GENERIC_NOTIFICATION);
    if (notifications.contains(Notification.REMOTE_HOLD)) {
      return Optional.of(true);
    }
    return notifications.contains(Notification.REMOTE_RETRIEVAL)
        ? Optional.of(false)
        : Optional.empty();
  }

  /** The CPG that says that the SIP party has put the call on hold, or taken it back. */
  public static IsupMessage notification(boolean holds) {
    return IsupMessage.of(CPG)
        .with(EVENT_INFORMATION, EventInformation.of(EventInformation.Event.PROGRESS))
        .with(
            GENERIC_NOTIFICATION, holds ? Notification.REMOTE_HOLD : Notification.REMOTE_RETRIEVAL);
  }
}
