package org.isupgw.gateway.flow;

import static org.isupgw.gateway.flow.RandomPeer.branch;
import static org.isupgw.gateway.flow.RandomPeer.tag;
import static org.isupgw.isup.Parameters.CAUSE;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.isupgw.config.Dtmf;
import org.isupgw.config.SipProfile;
import org.isupgw.gateway.flow.Description.Format;
import org.isupgw.gateway.flow.Description.Stream;
import org.isupgw.gateway.flow.DialogWitness.Agreement;
import org.isupgw.gateway.flow.RandomMedia.Connection;
import org.isupgw.gateway.flow.RandomMedia.Playing;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.service.CallProgress;

/**
 * Holds each media connection against the SIP and ISUP that have passed the gateway's own ports,
 * whenever its call is quiet. The port in our SDP says which connection a session has.
 */
final class MediaWitness {
  /** The time for telling an answered peer that its connection has gone. */
  private static final Duration TO_TELL = Duration.ofSeconds(10);

  /** The causes that blame a body or its absence. */
  private static final Set<Integer> BAD_CONTENT = Set.of(65, 79, 95, 111);

  private final Weather weather;
  private final RandomMedia media;

  /** By Call-ID and our tag. */
  private final Map<String, SessionWitness> sessions = new HashMap<>();

  private final Set<String> excused = new HashSet<>();
  private final Set<SessionWitness> live = new LinkedHashSet<>();

  /** The peers' first INVITEs, by branch. */
  private final Map<String, SipMessage> invites = new HashMap<>();

  /** By port: the session that an ISUP caller's connection was last offered to. */
  private final Map<Integer, SessionWitness> callees = new HashMap<>();

  /** The ports of the connections whose circuits have had an answer, and alerting. */
  private final Set<Integer> answered = new HashSet<>();

  private final Set<Integer> alerted = new HashSet<>();

  /** The ports, and the Call-IDs, for which a callee's side has asked for both directions (UID). */
  private final Set<Integer> inDialogue = new HashSet<>();

  private final Set<String> inDialogueBySip = new HashSet<>();

  /** The re-INVITEs without an offer that have met a call at rest. */
  private final Set<String> askedForOffer = new HashSet<>();

  /** The Call-IDs of the messages that have arrived since the last write of the journal. */
  private final List<String> unwritten = new ArrayList<>();

  /** The response that the gateway is working on, if it is no reason for a release. */
  private SipMessage harmless;

  MediaWitness(Weather weather, RandomMedia media) {
    this.weather = weather;
    this.media = media;
    weather.whenSettled(this::check);
  }

  void sent(SipMessage message) {
    String ours = tag(message.header(message.isRequest() ? "From" : "To"));
    Check.SDP.that(message.status() != 400, message.callId(), "got 400 for a legal request");
    if (ours.isEmpty() || message.status() == 100 || excused.contains(message.callId() + ours)) {
      return;
    }
    SessionWitness session = sessions.get(message.callId() + ours);
    if (session == null && message.method().equals("INVITE")) {
      SipMessage invite = message.isRequest() ? message : invites.get(branch(message));
      if (invite != null && tag(invite.header("To")).isEmpty()) {
        session = new SessionWitness(weather, invite, message.isRequest());
        sessions.put(message.callId() + ours, session);
        if (session.weCall) {
          live.remove(callees.put(session.offered.port(), session));
        }
      }
    }
    if (session != null) {
      session.sent(message);
      assertAllCodecs(session, message);
      if (!session.weCall || session.equals(callees.get(session.offered.port()))) {
        live.add(session);
      }
    }
  }

  /** Runs {@code handOver}, which gives the message to the gateway. */
  void deliver(SipMessage message, Runnable handOver) {
    weather.inTurn(() -> delivered(message));
    handOver.run();
    unwritten.add(message.callId());
    weather.inTurn(
        () -> {
          harmless = null;
          if (weather.process != null) {
            unwritten.remove(message.callId());
          }
        });
  }

  /** {@code wasBusy} if the last process may have saved requests that it did not send. */
  void restarted(boolean wasBusy) {
    sessions
        .values()
        .forEach(session -> session.restarted(unwritten.contains(session.callId), wasBusy));
    unwritten.clear();
    askedForOffer.clear();
    invites.clear();
  }

  /** The gateway no longer knows how that call's media stands. */
  void excuse(String callId) {
    sessions.forEach(
        (key, session) -> excused.addAll(session.callId.equals(callId) ? Set.of(key) : Set.of()));
    sessions.keySet().removeAll(excused);
    live.removeIf(session -> session.callId.equals(callId));
  }

  /** Whether the peer of that circuit's call names no address for its stream. */
  boolean hasNoFarAddress(Cic cic) {
    return live.stream()
        .flatMap(session -> session.dialogs().stream())
        .map(dialog -> dialog.agreed)
        .filter(agreed -> agreed != null && media.ports(cic).contains(agreed.ours().port()))
        .anyMatch(agreed -> agreed.theirs().address().equals(Description.NOWHERE));
  }

  /** A peer that may have taken an offer of an earlier process has been made another. */
  void assertOffersRenewed() {
    for (SessionWitness session : live) {
      Check.SDP.that(
          session.dialogs().stream().noneMatch(dialog -> dialog.owesOffer),
          session.callId,
          "has had no offer since a restart cut one off");
    }
  }

  private void delivered(SipMessage message) {
    if (Signals.DIALOGUE_WITH_CALLER.equals(Wiretap.enclosed(message))) {
      inDialogueBySip.add(message.callId());
    }
    String ours = tag(message.header(message.isRequest() ? "To" : "From"));
    SessionWitness session = sessions.get(message.callId() + ours);
    if (session != null) {
      noteWishForOffer(session, message);
      harmless = session.delivered(message) ? message : null;
    } else if (ours.isEmpty() && message.method().equals("INVITE")) {
      invites.put(branch(message), message);
    }
  }

  /** The TCP connection has failed; one peer has one. */
  void cutOff() {
    live.forEach(SessionWitness::cutOff);
  }

  void sent(Cic cic, IsupMessage message) {
    if (message.type() == MessageType.REL && harmless != null) {
      int cause = message.get(CAUSE).orElseThrow().value().value();
      Check.SDP.that(
          !BAD_CONTENT.contains(cause),
          harmless.callId(),
          "is released with cause " + cause + " for " + RandomPeer.brief(harmless));
    }
    if (CallProgress.isAlerting(message)) {
      for (int port : media.ports(cic)) {
        alerted.add(port);
        if (callees.containsKey(port)) {
          callees.get(port).alerted = true;
        }
      }
    }
    delivered(cic, message);
  }

  void delivered(Cic cic, IsupMessage message) {
    if (message.type() == MessageType.ANM || message.type() == MessageType.CON) {
      answered.addAll(media.ports(cic));
    } else if (message.equals(Qos.COT_PASSED)) {
      media.ports(cic).stream()
          .map(callees::get)
          .filter(Objects::nonNull)
          .forEach(session -> session.awaitsCot = false);
    } else if (message.equals(Signals.DIALOGUE_WITH_CALLER)) {
      inDialogue.addAll(media.ports(cic));
    }
  }

  private void noteWishForOffer(SessionWitness session, SipMessage message) {
    if (message.isRequest()
        && message.method().equals("INVITE")
        && message.body().length == 0
        && session.isConfirmed()
        && session.isQuiet()
        && !session.hasSeen(message)) {
      for (DialogWitness dialog : session.dialogs()) {
        int port = dialog.agreed == null ? 0 : dialog.agreed.ours().port();
        if (answered.contains(port) && media.at(port).filter(c -> c.own().isAudio()).isPresent()) {
          askedForOffer.add(RandomPeer.transaction(message));
        }
      }
    }
  }

  /** RFC 3261 14.2. The call agent does not ask again what its gateway has once refused. */
  private void assertAllCodecs(SessionWitness session, SipMessage message) {
    if (message.status() == 200 && askedForOffer.remove(RandomPeer.transaction(message))) {
      Stream offer = Description.in(message).flatMap(Description::live).orElseThrow();
      if (!offer.has(Format.CLEARMODE.name())
          && session.peer.interconnect().codecs().isEmpty()
          && !media.hasRefused(offer.port())
          && !weather.counts.containsKey("MGCP refusals")) {
        Check.SDP.that(
            offer.has(Format.PCMA.name()) && offer.has(Format.PCMU.name()),
            session.callId,
            () -> "asked for an offer, and got only " + offer);
        session.note("an offer of all codecs");
      }
    }
  }

  private void check() {
    live.removeIf(SessionWitness::isOver);
    for (SessionWitness session : live) {
      if (!session.isQuiet()) {
        session.orphanedAt = -1;
      } else if (session.awaitsCot) {
        media
            .at(session.offered.port())
            .ifPresent(connection -> checkUnproven(session, connection));
      } else if (session.weCall && !session.isConfirmed()) {
        media.at(session.offered.port()).ifPresent(connection -> checkEarly(session, connection));
      } else {
        session.dialogs().stream()
            .filter(dialog -> dialog.agreed != null)
            .forEach(dialog -> checkDialog(session, dialog.agreed));
      }
    }
  }

  /**
   * Whatever a callee says before the COT, it hears nothing of the circuit, and the circuit no
   * ringing.
   */
  private void checkUnproven(SessionWitness session, Connection connection) {
    Check.PATH.that(
        (!session.isConfirmed() && session.cannotBeCancelled())
            || (!connection.own().sends() && connection.playing() != Playing.RINGING),
        session.callId,
        () -> "awaits its COT, and has " + connection);
  }

  /** The one dialog of a caller, or of the callee who has answered. */
  private void checkDialog(SessionWitness session, Agreement agreed) {
    int port = agreed.ours().port();
    if (media.wasDeleted(port) && session.isConfirmed() && agreed.ours().receives()) {
      long now = weather.clock.nanos();
      session.orphanedAt = session.orphanedAt < 0 ? now : session.orphanedAt;
      Check.CONNECTION.that(
          now - session.orphanedAt < TO_TELL.toNanos(),
          session.callId,
          () -> "is left to send to " + agreed.ours() + ", which is gone");
    } else {
      // A peer that replies at once is moved within one event, and is never seen to be busy.
      session.orphanedAt = -1;
    }
    Connection connection = media.at(port).orElse(null);
    if (connection == null) {
      return;
    }
    boolean through = session.isConfirmed() && (!weather.intelligent || answered.contains(port));
    checkStream(session, agreed, connection, through);
    if (session.isConfirmed()) {
      Check.SOUND.that(
          connection.playing() == Playing.NOTHING
              || (weather.intelligent && (!through || connection.playing() == Playing.OTHER)),
          session.callId,
          () -> "is answered, and has " + connection);
    }
    session.note(
        session.isConfirmed()
            ? agreed.ours().isImage() ? "T.38" : "speech"
            : "early media to a caller");
    session.checked();
  }

  /** An ISUP caller hears an authorised fork, or else our tone (RFC 3960 3.2, RFC 5009 8). */
  private void checkEarly(SessionWitness session, Connection connection) {
    if (session.inDoubt || (session.alerted && session.cannotBeCancelled())) {
      return;
    }
    List<DialogWitness> described =
        session.dialogs().stream().filter(fork -> fork.agreed != null).toList();
    List<DialogWitness> authorised =
        described.stream().filter(DialogWitness::isAuthorised).toList();
    boolean isData = session.offered.formats().equals(List.of(Format.CLEARMODE));

    // Which fork is heard is open while one has preconditions to meet, or SDP and no authorisation.
    if (described.stream()
        .anyMatch(
            fork ->
                fork.hasOpenPreconditions()
                    || (fork.mayBeHeard()
                        && !fork.isAuthorised()
                        && session.peer.profile() != SipProfile.IMS))) {
      return;
    }
    // Early media that the media gateway refuses is done without.
    if (!authorised.isEmpty() && media.hasRefused(session.offered.port())) {
      Check.SOUND.that(
          !session.alerted
              || isData
              || connection.isResource()
              || connection.playing() != Playing.NOTHING
              || authorised.stream().anyMatch(fork -> connection.hears(fork.agreed.theirs())),
          session.callId,
          () -> "is alerted, and hears nothing after a refusal, with " + connection);
      return;
    } else if (!authorised.isEmpty()) {
      DialogWitness newest = Collections.max(authorised, Comparator.comparingLong(f -> f.changed));
      checkStream(session, newest.agreed, connection, false);
      Check.SOUND.that(
          connection.playing() != Playing.RINGING,
          session.callId,
          () -> "has our tone in place of the authorised early media, with " + connection);
      session.note(described.size() > 1 ? "early media of one of several forks" : "early media");
      if (connection.own().sends() && newest.mayReceiveEarly()) {
        session.note("early media to an IMS");
      }
    } else if (connection.isResource()) {
      return; // An SCP has made the call, and there is no caller to hear a tone.
    } else if (session.alerted && !isData) {
      Check.SOUND.that(
          connection.playing() != Playing.NOTHING,
          session.callId,
          () -> "is alerted, and hears neither a tone nor authorised media, with " + connection);
      boolean barred = described.stream().anyMatch(fork -> fork.barred);
      session.note(barred ? "ringing tone for barred media" : "ringing tone");
      if (described.stream().anyMatch(DialogWitness::mayBeHeard)) {
        session.note("ringing tone over the SDP of an IMS");
      }
    } else {
      Check.SOUND.that(
          connection.playing() != Playing.RINGING
              || weather.intelligent
              || (!isData && (session.hasHad180 || alerted.contains(session.offered.port()))),
          session.callId,
          "has a ringing tone that nothing calls for");
    }
    session.checked();
  }

  private void checkStream(
      SessionWitness session, Agreement agreed, Connection connection, boolean through) {
    Stream ours = agreed.ours();
    Stream theirs = agreed.theirs();
    Stream far = connection.far();
    Demand demand =
        (holds, what) ->
            Check.CONNECTION.that(
                holds,
                session.callId,
                () ->
                    (session.isConfirmed() ? "is answered and " : "is early and ")
                        + what.get()
                        + ": "
                        + agreed
                        + ", and "
                        + connection);
    demand.that(connection.own().isImage() == ours.isImage(), () -> "has the wrong kind of media");
    // Before the answer there may be no way to tell the peer of a move.
    demand.that(
        !session.isConfirmed() || connection.own().address().equals(ours.address()),
        () -> "has another address");
    demand.that(
        theirs.address().equals(Description.NOWHERE)
            || (far != null
                && far.address().equals(theirs.address())
                && far.port() == theirs.port()),
        () -> "has the wrong far end");
    checkDirection(session, agreed, connection, through, demand);
    if (ours.isImage()) {
      return;
    }
    if (connection.own().sends()) {
      Format sent = connection.sent();
      demand.that(sent != null && theirs.formats().contains(sent), () -> "sends the wrong codec");
    }
    List<Format> expected = ours.sharedWith(theirs);
    // For a peer that gets keys in INFO, events take a command that is not sent again once refused.
    boolean mayLackEvents =
        session.peer.dtmf() != Dtmf.RFC4733 && weather.counts.containsKey("MGCP refusals");
    for (Format format : expected) {
      // A clear channel has no events (RFC 4040 1).
      demand.that(
          connection.own().formats().contains(format)
              || (!format.isCodec() && (expected.contains(Format.CLEARMODE) || mayLackEvents)),
          () -> "does not receive " + format);
    }
    if (expected.stream().filter(Format::isCodec).count() > 1) {
      session.note("several codecs");
    }
    if (!theirs.receives() || !ours.receives()) {
      session.note("hold");
    }
  }

  /**
   * Before the answer only the way to the caller is open (Q.767 D.2.1.1.1), unless an SCP or a UID
   * action asks.
   */
  private void checkDirection(
      SessionWitness session,
      Agreement agreed,
      Connection connection,
      boolean through,
      Demand demand) {
    boolean maySend = agreed.ours().sends() && agreed.theirs().receives();
    boolean mustReceive = agreed.ours().receives() && agreed.theirs().sends();
    Stream own = connection.own();
    demand.that(maySend || !own.sends(), () -> "sends what was not agreed");
    boolean waits =
        !session.isConfirmed()
            && session.dialogs().stream().anyMatch(DialogWitness::lacksResources);
    demand.that(
        own.sends() || !maySend || waits || (session.weCall && !through), () -> "does not send");
    demand.that(
        own.receives() || !mustReceive || (!session.weCall && !through), () -> "does not receive");
    demand.that(
        agreed.theirs().sends() || !own.receives(),
        () -> "receives from a peer that sends nothing");
    demand.that(
        answered.contains(own.port())
            || through
            || inDialogue.contains(own.port())
            || inDialogueBySip.contains(session.callId)
            || (session.weCall
                && (session.peer.trusted() || weather.reloads)
                && session.dialogs().stream().anyMatch(DialogWitness::mayReceiveEarly))
            || weather.intelligent
            || !(session.weCall ? own.sends() : own.receives()),
        () -> "is open forward before the answer");
  }

  private interface Demand {
    void that(boolean holds, Supplier<String> otherwise);
  }
}
