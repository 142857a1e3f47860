package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CAUSE;

import java.util.EnumSet;
import java.util.Set;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.screen.Verdict;

/** Follows the compatibility instructions of a SIP-I peer (163 TR 75.98 §2.9.5). */
final class EnclosedInstructions {
  /** Without one of these the two legs would disagree on the state of the call. */
  private static final Set<MessageType> NEVER_DISCARDED = EnumSet.of(IAM, ACM, CON, ANM);

  private EnclosedInstructions() {}

  /** False if the other leg's message ends here. The call may then have been cleared. */
  static boolean letPass(ServiceCall call, IsupMessage message) {
    Role role = call.user.role().orElse(Role.END);
    if (!role.facesSipI()) {
      return true;
    }
    Verdict verdict = call.trunk.group().judgeEnclosed(message, role);
    if (verdict.action() == Verdict.Action.RELEASE) {
      Cause cause = verdict.cause().orElseThrow().withLocation(call.profile.location());
      call.clear(IsupMessage.of(REL).with(CAUSE, cause), why(message));
    } else if (!verdict.isAccepted() && NEVER_DISCARDED.contains(message.type())) {
      call.clear(call.rel(CauseValue.PROTOCOL_ERROR), why(message));
    } else if (call.isIncoming() || call.isAnswered()) {
      // To a call that is still being routed, a CFN would count as the callee's progress.
      verdict
          .cause()
          .ifPresent(cause -> call.user.received(IsupMessage.of(CFN).with(CAUSE, cause)));
    }
    return verdict.isAccepted();
  }

  private static String why(IsupMessage message) {
    String what =
        message.type() == MessageType.UNKNOWN
            ? "the unknown message 0x%02x".formatted(message.typeCode())
            : message.type() + " with an unknown parameter";
    return "the SIP-I peer sent " + what + ", whose instruction ends the call";
  }
}
