package org.isupgw.gateway.flow;

import static org.isupgw.gateway.flow.RandomPeer.tag;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isupgw.lab.phone.SipMessage;

/**
 * Watches the SIP of one peer at the gateway's own port. What the gateway owes follows from what
 * has reached it, so these checks hold however much the network loses.
 */
final class SipWitness {
  private record DialogId(String callId, String ours, String theirs) {}

  /** A call from the peer. A late copy of its INVITE can begin another, with another tag. */
  record Call(String callId, String tag, boolean answered) {}

  final Set<Call> calls = new LinkedHashSet<>();
  private final Weather weather;
  private final Map<String, SipMessage> unanswered = new LinkedHashMap<>();
  private final Set<String> firstInvites = new HashSet<>();
  private final Set<String> seen = new HashSet<>();
  private final Set<String> timedOut = new HashSet<>();
  private final Set<DialogId> owedAck = new HashSet<>();
  private final Set<DialogId> confirmed = new LinkedHashSet<>();
  private final Set<DialogId> acknowledged = new HashSet<>();
  private final Set<DialogId> ended = new HashSet<>();
  private final Map<String, Integer> statuses = new HashMap<>();
  private final Map<String, Long> invitedAt = new LinkedHashMap<>();

  private final SequenceWitness sequences = new SequenceWitness();

  /** The first INVITEs of either side that have had a provisional response, and no end. */
  private final Map<String, SipMessage> ringing = new LinkedHashMap<>();

  private final Set<String> invitedByUs = new HashSet<>();
  private final Set<String> over = new HashSet<>();

  /** Those of them that an earlier process left. */
  private final Set<String> leftRinging = new HashSet<>();

  /** The Call-IDs whose saved state was damaged. */
  private final Set<String> excused = new HashSet<>();

  /** The callers' INVITEs that have had a failure response from an earlier process. */
  private final Set<String> refusedBefore = new HashSet<>();

  private final Map<DialogId, Long> acceptedAt = new HashMap<>();

  /**
   * The callers' dialogs whose 200 left shortly before a restart. If its call ended as it was
   * answered, the next process cannot know that the 200 has left, and sends a failure as well as
   * the BYE.
   */
  private final Set<DialogId> justAccepted = new HashSet<>();

  /** The dialogs whose 2xx an earlier process took, and did not acknowledge. */
  private final Set<DialogId> inDoubt = new HashSet<>();

  private final Set<String> outdated = new HashSet<>();

  /** The INVITEs that came on a second branch while their call went on. */
  private final Set<String> merged = new HashSet<>();

  SipWitness(Weather weather) {
    this.weather = weather;
  }

  void sent(SipMessage message) {
    if (message.status() >= 300
        && firstInvites.contains(RandomPeer.transaction(message))
        && justAccepted.contains(dialogOf(message, false))) {
      return;
    }
    sequences.sent(message);
    noteRinging(message);
    String method = message.method();
    DialogId dialog = dialogOf(message, message.isRequest());
    if (message.isRequest()) {
      boolean again = method.equals("INVITE") && !dialog.theirs().isEmpty();
      weather.count("SIP sent " + (again ? "re-INVITE" : method));
      if (method.equals("BYE")) {
        ended.add(dialog);
      } else if (method.equals("ACK")) {
        acknowledged.add(dialog);
        if (inDoubt.remove(dialog)) {
          confirmed.add(dialog);
        }
      } else if (method.equals("INVITE") && !again) {
        firstInvites.add(RandomPeer.transaction(message));
        invitedByUs.add(RandomPeer.transaction(message));
        invitedAt.putIfAbsent(RandomPeer.transaction(message), weather.clock.nanos());
      }
    } else if (message.status() >= 200) {
      responded(message, dialog);
    }
    if (!message.isRequest() && method.equals("INVITE") && message.status() > 100) {
      assertNothingFollowsTheFinal(message, dialog);
    }
    if (Wiretap.enclosed(message) != null) {
      weather.count("SIP sent with ISUP");
    }
  }

  void delivered(SipMessage message) {
    noteRinging(message);
    String transaction = RandomPeer.transaction(message);
    boolean invite = message.method().equals("INVITE");
    if (message.isRequest()) {
      if (invite && tag(message.header("To")).isEmpty()) {
        if (firstInvites.add(transaction) && goesOn(message.callId())) {
          merged.add(transaction);
        }
      }
      if (!message.method().equals("ACK") && seen.add(transaction)) {
        unanswered.put(transaction, message);
      }
    } else if (message.status() == 481 && weather.startedAt > 0) {
      ended.add(dialogOf(message, true));
    } else if (invite && firstInvites.contains(transaction)) {
      Long since = invitedAt.remove(transaction);
      if (since != null && weather.clock.nanos() - since > 32e9) {
        timedOut.add(transaction);
        ringing.remove(transaction);
        over.add(transaction);
      }
      if (message.status() / 100 == 2) {
        confirmed.add(dialogOf(message, true));
        owedAck.add(dialogOf(message, true));
        if (timedOut.contains(transaction)) {
          weather.count("200 after the timeout");
        }
      }
    }
  }

  /** The next process owes nothing for a request that the peer has heard nothing of. */
  void restarted() {
    sequences.restarted();
    merged.clear();
    leftRinging.addAll(ringing.keySet());
    acceptedAt.values().removeIf(time -> weather.clock.nanos() - time > 3e9);
    justAccepted.addAll(acceptedAt.keySet());
    statuses.forEach((key, status) -> refusedBefore.addAll(status < 300 ? Set.of() : Set.of(key)));
    for (SipMessage request : List.copyOf(unanswered.values())) {
      String transaction = RandomPeer.transaction(request);
      if (request.method().equals("BYE")) {
        ended.add(dialogOf(request, false));
      }
      if (!ringing.containsKey(transaction)) {
        unanswered.remove(transaction);
        seen.remove(transaction);
      }
    }
    owedAck.stream().filter(dialog -> !acknowledged.contains(dialog)).forEach(inDoubt::add);
    confirmed.removeAll(inDoubt);
  }

  /** The connection has broken, which fails each INVITE that has had no response. */
  void cutOff() {
    over.addAll(invitedAt.keySet());
  }

  void excuse(String callId) {
    excused.add(callId);
  }

  /** The next process goes on from an earlier state of that call. */
  void outdated(String callId) {
    outdated.add(callId);
    sequences.outdated(callId);
  }

  boolean hasAnswered(String callId) {
    return calls.stream().anyMatch(call -> call.answered() && call.callId().equals(callId));
  }

  /** Each caller of an earlier process has had a final response, and each callee a CANCEL. */
  void assertNoneLeftRinging() {
    for (String transaction : leftRinging) {
      SipMessage response = ringing.get(transaction);
      if (response != null && !excused.contains(response.callId())) {
        throw new Fault(
            Check.RINGING, response.callId(), "still has " + RandomPeer.brief(response));
      }
    }
    leftRinging.clear();
  }

  /**
   * Every request within a dialog has had its final response; and with {@code all}, every other.
   */
  void assertAnswered(boolean all) {
    for (SipMessage request : unanswered.values()) {
      if ((all || !tag(request.header("To")).isEmpty()) && !excused.contains(request.callId())) {
        throw new Fault(Check.RESPONSES, request.callId(), "none to " + RandomPeer.brief(request));
      }
    }
  }

  /** Each 2xx that reached the gateway has had an ACK, and each confirmed dialog a BYE. */
  void assertDialogsEnded() {
    confirmed.removeIf(dialog -> excused.contains(dialog.callId()));
    for (DialogId dialog : confirmed) {
      Check.DIALOGS.that(
          acknowledged.contains(dialog) || !owedAck.contains(dialog),
          dialog.callId(),
          "has no ACK for the 200 of " + dialog.theirs());
      Check.DIALOGS.that(
          ended.contains(dialog), dialog.callId(), "has no BYE for " + dialog.theirs());
    }
  }

  private boolean goesOn(String callId) {
    return !excused.contains(callId)
        && !outdated.contains(callId)
        && (ringing.entrySet().stream()
                .anyMatch(
                    it ->
                        it.getValue().callId().equals(callId) && !leftRinging.contains(it.getKey()))
            || confirmed.stream()
                .anyMatch(it -> it.callId().equals(callId) && !ended.contains(it)));
  }

  private void noteRinging(SipMessage message) {
    String invite = RandomPeer.branch(message) + "INVITE";
    if (message.isRequest() || !message.method().equals("INVITE")) {
      if (message.method().equals("CANCEL") && invitedByUs.contains(invite)) {
        over.add(invite);
        ringing.remove(invite);
      }
    } else if (message.status() >= 200) {
      over.add(invite);
      ringing.remove(invite);
    } else if (firstInvites.contains(invite) && !over.contains(invite)) {
      ringing.put(invite, message);
    }
  }

  private void assertNothingFollowsTheFinal(SipMessage response, DialogId dialog) {
    String transaction = RandomPeer.transaction(response);
    if (firstInvites.contains(transaction)) {
      int before = statuses.getOrDefault(transaction + dialog.ours(), 0);
      statuses.put(transaction + dialog.ours(), response.status());
      Check.ORDER.that(
          before < 200
              || outdated.contains(dialog.callId())
              || before == response.status()
              || (response.status() >= 300 && refusedBefore.contains(transaction + dialog.ours())),
          dialog.callId(),
          "got " + response.status() + " after " + before);
    }
  }

  private void responded(SipMessage response, DialogId dialog) {
    int status = response.status();
    String transaction = RandomPeer.transaction(response);
    SipMessage request = unanswered.remove(transaction);
    seen.add(transaction);
    if (request != null && request.headers("Via").size() > 1) {
      // RFC 3261 8.2.6.2.
      Check.RESPONSES.that(
          String.join(", ", response.headers("Via")).endsWith(request.headers("Via").get(1)),
          dialog.callId(),
          () -> "has lost a Via in " + response);
      weather.count("checked a lower Via");
    }
    if (merged.remove(transaction)) {
      Check.MERGED.that(
          status == 482, dialog.callId(), "got " + status + " for its INVITE on a second branch");
      weather.count("checked a merged INVITE");
    }
    weather.count("SIP sent " + status + " to " + response.method());
    if (response.method().equals("BYE") && status == 200) {
      ended.add(dialog);
    } else if (firstInvites.contains(transaction) && status != 482 && !isForAStranger(response)) {
      // The two members of a pair may have given one call a final response each.
      if (!outdated.contains(dialog.callId())
          || !calls.contains(new Call(dialog.callId(), dialog.ours(), status != 200))) {
        calls.add(new Call(dialog.callId(), dialog.ours(), status == 200));
      }
      if (status == 200) {
        acceptedAt.putIfAbsent(dialog, weather.clock.nanos());
        confirmed.add(dialog);
      }
    }
  }

  /** A 403 with a cause ends a call that had begun. */
  private static boolean isForAStranger(SipMessage response) {
    return response.status() == 403 && response.header("Reason").isEmpty();
  }

  private static DialogId dialogOf(SipMessage message, boolean ourRequest) {
    String from = tag(message.header("From"));
    String to = tag(message.header("To"));
    return new DialogId(message.callId(), ourRequest ? from : to, ourRequest ? to : from);
  }
}
