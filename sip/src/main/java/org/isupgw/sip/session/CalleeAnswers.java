package org.isupgw.sip.session;

import java.util.Optional;
import org.isupgw.config.SipProfile.Trait;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.EarlyMedia;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Sdp;
import org.isupgw.sdp.StatusTable;
import org.isupgw.sip.session.Forks.Fork;
import org.isupgw.sip.session.Negotiation.OfferSent;
import org.isupgw.sip.session.Negotiation.Stable;
import org.isupgw.sip.transaction.SipMessage;

/** Takes the description in a response to our first INVITE. */
final class CalleeAnswers {
  private CalleeAnswers() {}

  /** Takes that of the 2xx. */
  static void takeLast(Session session, SipMessage success) {
    if (session.peer.config().profile().has(Trait.ANSWER_MAY_CHANGE)) {
      Answers.readable(success.content()).ifPresent(session.dialog().negotiator()::replaceAnswer);
    }
    Answers.take(session, success.content());
  }

  /** False if the response is only about preconditions, and so is no progress of the call. */
  static boolean take(Fork fork, SipMessage response, Reservation reservation) {
    Negotiator negotiator = fork.dialog.negotiator();
    boolean first = !reservation.isOff() && negotiator.prospect().isEmpty();
    Optional<Sdp> description = Answers.readable(response.content());
    description.ifPresent(fork::described);
    // One that crosses our UPDATE only repeats the answer to the INVITE (RFC 6337 3.1.1).
    if (!(negotiator.state() instanceof OfferSent sent && sent.before() != null)) {
      description.ifPresent(
          Pracks.isReliable(response) ? negotiator::receiveAnswer : negotiator::receivePreview);
    }
    Stable now = reservation.isOff() ? null : negotiator.prospect().orElse(null);
    if (now == null) {
      return true;
    }
    boolean met = fork.confirmation.isMet(now);
    boolean untold = !StatusTable.of(now.ours()).hasOwn();
    boolean plays = EarlyMedia.directions(response.headers()).stream().anyMatch(Direction::sends);
    // A callee need not tell us that its own resources have come (RFC 4032 4), so a later 183
    // counts as progress unless it only repeats that they have not.
    boolean reserves =
        first
            ? !(met && plays)
            : fork.readiness == Readiness.RESERVING
                && (untold || (description.isPresent() && !met && !plays));
    fork.readiness =
        fork.readiness.after(response.status(), reserves && !reservation.tableOf(now).isEmpty());
    return fork.readiness != Readiness.RESERVING || Body.isup(response.content()).isPresent();
  }
}
