package org.isupgw.call.isup;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_PRIME;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_USED;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION_PRIME;

import java.util.EnumSet;
import java.util.Set;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;

/**
 * A call that would like 64 kbit/s and can do with sound. The prime medium and the plain user
 * service information say what it falls back to.
 */
public final class Fallback {
  static final Set<MessageType> BACKWARD = EnumSet.of(ACM, CPG, CON, ANM);

  private final IsupMessage iam;
  private boolean reported;

  public Fallback(IsupMessage iam) {
    this.iam = iam;
  }

  /** Whether a backward message says that the call has fallen back further on. */
  static boolean isReportedBy(IsupMessage message) {
    return message
        .get(TRANSMISSION_MEDIUM_USED)
        .filter(used -> used.equals(Medium.SPEECH) || used.equals(Medium.AUDIO_3_1_KHZ))
        .isPresent();
  }

  public boolean isAllowed() {
    return iam.get(TRANSMISSION_MEDIUM).filter(Medium.PREFERRED_64K::equals).isPresent();
  }

  /** The IAM once the call has fallen back. */
  public IsupMessage fallenBack() {
    return iam.with(TRANSMISSION_MEDIUM, lesser())
        .without(TRANSMISSION_MEDIUM_PRIME)
        .without(USER_SERVICE_INFORMATION_PRIME);
  }

  /** The first backward message after a fallback says which medium is used. */
  public IsupMessage report(IsupMessage message, boolean hasFallenBack) {
    if (!isAllowed() || reported || !BACKWARD.contains(message.type())) {
      return message;
    }
    boolean said = message.has(TRANSMISSION_MEDIUM_USED);
    reported = said || hasFallenBack;
    return hasFallenBack && !said ? message.with(TRANSMISSION_MEDIUM_USED, lesser()) : message;
  }

  /** The call has been answered, so that nothing is left to report. */
  public void settle() {
    reported = true;
  }

  private Medium lesser() {
    return iam.get(TRANSMISSION_MEDIUM_PRIME)
        .filter(Medium.AUDIO_3_1_KHZ::equals)
        .orElse(Medium.SPEECH);
  }
}
