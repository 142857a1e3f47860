package org.isupgw.gateway.flow;

import static org.isupgw.gateway.flow.RandomPeer.branch;
import static org.isupgw.gateway.flow.RandomPeer.tag;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.isupgw.config.SipConfig;
import org.isupgw.gateway.flow.Description.Stream;
import org.isupgw.lab.phone.SipMessage;

/**
 * The dialogs that have one Call-ID and one tag of the gateway's, as seen at its own port: several
 * early ones if its INVITE forks, and then the one that has answered first.
 */
final class SessionWitness {
  private static final Duration TIMER_B = Duration.ofSeconds(32);

  final String callId;
  final boolean weCall;

  /** The stream in our INVITE, if we call. */
  final Stream offered;

  /** The peer as it was configured when the session began. */
  final SipConfig.Peer peer;

  /** Whether the callee has been said to ring, by a 180 or by our own message to the caller. */
  boolean alerted;

  /** Whether our INVITE has left before the COT, and that has not come yet. */
  boolean awaitsCot;

  /** A 180 may enclose ISUP that says otherwise, and then our tone may play or not. */
  boolean hasHad180;

  /** Whether a fork has spoken after its 199, which leaves open if it is back. */
  boolean inDoubt;

  /** Since when the port that the peer was told has had no connection; or -1. */
  long orphanedAt = -1;

  private final Weather weather;

  /** The first INVITEs that may yet be answered, by branch: several with overlap dialling. */
  private final Map<String, SipMessage> invites = new HashMap<>();

  private final Map<String, Long> unheardSince = new HashMap<>();
  private final Map<String, DialogWitness> dialogs = new LinkedHashMap<>();
  private final Map<String, DialogWitness> hungUp = new HashMap<>();
  private final Set<String> endedForks = new HashSet<>();
  private final Set<String> seen = new HashSet<>();
  private final Set<String> cases = new TreeSet<>();
  private final Set<String> counted = new HashSet<>();
  private DialogWitness confirmed;

  SessionWitness(Weather weather, SipMessage invite, boolean weCall) {
    this.weather = weather;
    this.weCall = weCall;
    callId = invite.callId();
    peer = weather.tap.setting.peerOf(invite);
    awaitsCot = weCall && invite.toString().contains("curr:qos local none");
    offered = weCall ? Description.in(invite).flatMap(Description::live).orElseThrow() : null;
    if (!weCall) {
      invites.put(branch(invite), invite);
      dialogs.put(
          tag(invite.header("From")), new DialogWitness(weather, invite, false, this::note));
    }
  }

  boolean isOver() {
    unheardSince.forEach(
        (branch, since) -> {
          if (weather.clock.nanos() - since >= TIMER_B.toNanos()) {
            invites.remove(branch);
          }
        });
    return confirmed == null ? invites.isEmpty() : dialogs.isEmpty();
  }

  boolean isConfirmed() {
    return confirmed != null;
  }

  boolean isQuiet() {
    return dialogs.values().stream().allMatch(DialogWitness::isQuiet);
  }

  Collection<DialogWitness> dialogs() {
    return dialogs.values();
  }

  /** A connection has broken, which fails each INVITE on it that has had no response. */
  void cutOff() {
    unheardSince
        .keySet()
        .forEach(
            branch ->
                invites.computeIfPresent(
                    branch,
                    (any, invite) -> invite.header("Via").contains("/TCP") ? null : invite));
  }

  /** Only a confirmed dialog is followed into the next process, where a repetition is new. */
  void restarted(boolean touched, boolean wasBusy) {
    orphanedAt = -1;
    invites.clear();
    if (confirmed == null) {
      dialogs.clear();
    }
    for (DialogWitness dialog : dialogs.values()) {
      dialog.restarted(touched, wasBusy).forEach(request -> seen.remove(identity(request)));
    }
  }

  /** Whether it may have been given up unseen, since a CANCEL waits for a response. */
  boolean cannotBeCancelled() {
    return unheardSince.keySet().containsAll(invites.keySet());
  }

  boolean hasSeen(SipMessage message) {
    return seen.contains(identity(message));
  }

  void note(String what) {
    if (!counted.contains(what)) {
      cases.add(what);
    }
  }

  /** The media has been found right, after all that was noted. */
  void checked() {
    cases.forEach(what -> weather.count("checked " + what));
    counted.addAll(cases);
    cases.clear();
  }

  void sent(SipMessage message) {
    if (!seen.add(identity(message))) {
      return;
    }
    String method = message.method();
    String theirs = tag(message.header(message.isRequest() ? "To" : "From"));
    DialogWitness dialog = dialogs.get(theirs);
    if (message.isRequest() && method.equals("INVITE") && theirs.isEmpty()) {
      invites.put(branch(message), message);
      unheardSince.put(branch(message), weather.clock.nanos());
    } else if (message.isRequest() && method.equals("CANCEL")) {
      end(branch(message));
    } else if (dialog == null) {
      return;
    } else if (method.equals("BYE") && (message.status() < 300 || isGoneWithItsProcess(message))) {
      hungUp.put(theirs, dialogs.remove(theirs));
    } else if (!method.equals("INVITE") || !invites.containsKey(branch(message))) {
      dialog.sent(message);
    } else if (message.status() >= 300) {
      end(branch(message));
    } else {
      dialog.respondedToCaller(message);
      confirmed = message.status() >= 200 ? dialog : null;
    }
  }

  /** Returns whether it is a response to our INVITE that gives no reason to end the call. */
  boolean delivered(SipMessage message) {
    String theirs = tag(message.header(message.isRequest() ? "From" : "To"));
    if (!message.isRequest() && message.method().equals("INVITE")) {
      if (!isOver() && invites.containsKey(branch(message))) {
        return responded(message, theirs);
      }
      if (message.status() == 200 && confirmed != null && !dialogs.containsKey(theirs)) {
        note("a second 200");
      }
    }
    if (dialogs.containsKey(theirs) && seen.add(identity(message))) {
      dialogs.get(theirs).delivered(message);
    }
    return false;
  }

  private boolean responded(SipMessage response, String fork) {
    int status = response.status();
    SipMessage invite = invites.get(branch(response));
    unheardSince.remove(branch(response));
    if (status == 100) {
      return true;
    }
    if (status >= 300) {
      end(branch(response));
      return false;
    }
    inDoubt |= status != 199 && endedForks.contains(fork);
    if (status == 199) {
      note("a 199");
      endedForks.add(fork);
      dialogs.remove(fork);
      return true;
    }
    if (status >= 200 && hungUp.containsKey(fork)) {
      // Its BYE has overtaken this 200. What was agreed in the early dialog stands.
      dialogs.put(fork, hungUp.get(fork));
    }
    DialogWitness dialog =
        dialogs.computeIfAbsent(fork, any -> new DialogWitness(weather, invite, true, this::note));
    if (!dialog.isInTurn(response)) {
      return true;
    }
    dialog.calleeResponded(response);
    String type = response.header("Content-Type");
    hasHad180 |= status == 180;
    alerted |= status == 180 && !type.startsWith("multipart") && !type.contains("ISUP");
    if (type.equals(Parts.UNKNOWN_TYPE)) {
      note("an unknown body");
    }
    if (status >= 200) {
      if (dialogs.size() > 1) {
        note("the answer of one of several forks");
      }
      confirmed = dialog;
      dialogs.values().retainAll(List.of(dialog));
      invites.clear();
    }
    return status < 200 || dialog.agreed != null;
  }

  /** The last process may have taken the BYE, and died before its 200 left. */
  private boolean isGoneWithItsProcess(SipMessage response) {
    return weather.startedAt > 0 && response.status() == 481;
  }

  private void end(String branch) {
    SipMessage invite = invites.remove(branch);
    if (confirmed == null) {
      dialogs.values().removeIf(dialog -> dialog.invite.equals(invite));
    }
  }

  /** The same for a message and its repetitions. */
  private static String identity(SipMessage message) {
    return RandomPeer.transaction(message)
        + (message.isRequest()
            ? ""
            : message.status() + message.header("RSeq") + " " + message.body().length);
  }
}
