package org.isupgw.gateway.flow;

import static org.isupgw.gateway.flow.RandomPeer.tag;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.isupgw.lab.phone.SipMessage;

/** Sees that no process goes back behind a CSeq or an SDP version that an earlier one has used. */
final class SequenceWitness {
  /** By dialog. */
  private final Map<String, Long> sequences = new HashMap<>();

  private final Map<String, Description> descriptions = new HashMap<>();

  /** The same, as the last process left them. */
  private Map<String, Long> formerSequences = Map.of();

  private Map<String, Description> formerDescriptions = Map.of();
  private final Set<String> seen = new HashSet<>();
  private final Set<String> outdated = new HashSet<>();
  private final Set<String> ended = new HashSet<>();

  void restarted() {
    formerSequences = new HashMap<>(sequences);
    formerDescriptions = new HashMap<>(descriptions);
  }

  /** A process that knows an earlier state of the call may use an SDP version again. */
  void outdated(String callId) {
    outdated.add(callId);
  }

  void sent(SipMessage message) {
    String from = tag(message.header("From"));
    String to = tag(message.header("To"));
    String dialog = message.isRequest() ? from + " " + to : to + " " + from;
    if (to.isEmpty() || !seen.add(RandomPeer.transaction(message) + message.startLine())) {
      return;
    }
    if (message.isRequest() && !message.method().equals("ACK")) {
      long number = Long.parseLong(message.header("CSeq").split(" ", 2)[0]);
      // A second BYE needs no order and sets none, as the first has ended the dialog.
      boolean second = message.method().equals("BYE") && !ended.add(dialog);
      if (!second) {
        sequences.merge(dialog, number, Math::max);
      }
      Long former = second ? null : formerSequences.get(dialog);
      Check.SEQUENCE.that(
          former == null || number > former,
          message.callId(),
          () -> "got " + RandomPeer.brief(message) + " after the CSeq " + former);
    }
    Description.in(message).ifPresent(sdp -> described(message.callId(), dialog, sdp));
  }

  private void described(String callId, String dialog, Description sdp) {
    descriptions.merge(dialog, sdp, (old, next) -> next.version() < old.version() ? old : next);
    Description former = formerDescriptions.get(dialog);
    Check.SEQUENCE.that(
        former == null
            || outdated.contains(callId)
            || sdp.equals(former)
            || (sdp.origin().equals(former.origin()) && sdp.version() > former.version()),
        callId,
        () -> "got " + sdp + " after " + former);
  }
}
