package org.isupgw.gateway.call;

import static org.isupgw.isup.CauseValue.INVALID_NUMBER_FORMAT;
import static org.isupgw.isup.CauseValue.NETWORK_OUT_OF_ORDER;
import static org.isupgw.isup.CauseValue.NO_CIRCUIT_AVAILABLE;
import static org.isupgw.isup.CauseValue.NO_ROUTE_TO_DESTINATION;
import static org.isupgw.isup.CauseValue.RECOVERY_ON_TIMER_EXPIRY;
import static org.isupgw.isup.CauseValue.REQUESTED_CIRCUIT_NOT_AVAILABLE;
import static org.isupgw.isup.CauseValue.RESOURCE_UNAVAILABLE;
import static org.isupgw.isup.CauseValue.SWITCHING_EQUIPMENT_CONGESTION;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;

import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import org.isupgw.config.RouteConfig;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.circuit.Scheduler;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * An incoming leg and, one after another, its outgoing ones. A leg that has been released is no
 * longer heard.
 */
public final class Call {
  /** Causes that speak of the way and not of the callee, so that another way may work. */
  private static final Set<CauseValue> WORTH_ANOTHER_WAY =
      Set.of(
          NO_CIRCUIT_AVAILABLE,
          NETWORK_OUT_OF_ORDER,
          TEMPORARY_FAILURE,
          SWITCHING_EQUIPMENT_CONGESTION,
          REQUESTED_CIRCUIT_NOT_AVAILABLE,
          CauseValue.PRECEDENCE_CALL_BLOCKED,
          RESOURCE_UNAVAILABLE,
          RECOVERY_ON_TIMER_EXPIRY);

  private final Calls calls;
  private final Recorder recorder;
  private final LateFacts lateFacts = new LateFacts();
  private @Nullable Attempts attempts;
  private @Nullable Announcement announcement;
  private boolean answered;
  private Leg.@Nullable Incoming incoming;
  private Leg.@Nullable Outgoing outgoing;

  /** What is needed to try the next target, kept until one has responded. */
  private record Attempts(IsupMessage iam, @Nullable Media offer, Queue<String> targets) {}

  Call(Calls calls, Recorder recorder) {
    this.calls = calls;
    this.recorder = recorder;
  }

  public String id() {
    return recorder.id();
  }

  /** Whether the call came by plain SIP, so that the gateway has made up its IAM. */
  public boolean hasMadeUpIam() {
    return incoming != null && incoming.madeUpIam();
  }

  public LateFacts lateFacts() {
    return lateFacts;
  }

  public Scheduler scheduler() {
    return calls.scheduler();
  }

  /** Whether the gateway is shutting down, so that nothing may outlast the call. */
  public boolean isStopping() {
    return calls.isStopped();
  }

  /** The incoming leg has understood what is asked for. */
  public void setUp(IsupMessage iam) {
    Leg.Incoming from = incoming;
    if (from == null) {
      return;
    }
    String called = recorder.numbers(iam);
    Optional<RouteConfig> route = calls.routes().find(from.name(), called);
    if (called.isEmpty()) {
      finish(from, Ending.ours(INVALID_NUMBER_FORMAT, "the called number has no digits"));
    } else if (!calls.isAccepting()) {
      finish(from, Ending.ours(TEMPORARY_FAILURE, "the gateway is not taking new calls"));
    } else if (route.isEmpty()) {
      String reason = "no route from " + from.name() + " matches " + called;
      finish(from, Ending.ours(NO_ROUTE_TO_DESTINATION, reason));
    } else {
      Queue<String> targets = new ArrayDeque<>(route.get().to());
      from.prepare(offer -> attempt(new Attempts(iam, offer, targets)));
    }
  }

  /** Notes the numbers of a call that is not to be set up. */
  public void noteNumbers(IsupMessage iam) {
    recorder.numbers(iam);
  }

  /** Notes the numbers of a call that could not be set up, as far as they are known. */
  public void noteNumbers(Optional<PartyNumber> calling, String called) {
    recorder.numbers(calling, called);
  }

  /** Whether what this leg passes on reaches a further ISUP node. */
  public boolean otherCarriesIsup(Leg from) {
    Leg to = other(from);
    return to != null && to.enclosesIsup();
  }

  /** Passes a message to the other leg. */
  public void pass(Leg from, IsupMessage message) {
    Leg to = other(from);
    if (to != null && from.mayPassOn(message, to)) {
      if (from == outgoing) {
        attempts = null;
        recorder.backward(message);
        followAnnouncement(from, message);
      }
      to.send(message);
    }
  }

  /** Passes a leg's stream to the other leg. */
  public void describe(Leg from, Media stream) {
    Leg to = other(from);
    if (to != null) {
      to.describe(stream);
    }
  }

  /** Passes a further offer to the other leg. */
  public void reoffer(Leg from, Media offer, Consumer<Optional<Media>> reply) {
    Leg to = other(from);
    if (to != null) {
      to.reoffer(offer, reply);
    } else {
      reply.accept(Optional.empty());
    }
  }

  /** A leg has been released by its far end, or cannot go on. */
  public void end(Leg from, Ending ending) {
    Attempts open = attempts;
    if (from == outgoing
        && open != null
        && !open.targets().isEmpty()
        && WORTH_ANOTHER_WAY.contains(ending.cause().value())) {
      outgoing = null;
      from.release(ending);
      recorder.failedAttempt(from, ending);
      attempt(open);
    } else if (from == outgoing && announcement != null) {
      finish(from, announcement.explain(ending));
    } else if (from == outgoing || from == incoming) {
      finish(from, ending);
    }
  }

  void begin(Leg.Incoming leg) {
    incoming = leg;
  }

  /** Ends the call by the gateway's decision. */
  void abort(Ending ending) {
    if (incoming != null) {
      finish(incoming, ending);
    }
  }

  private void attempt(Attempts open) {
    if (incoming != null) {
      attempts = open;
      Leg.Outgoing leg = calls.outgoing(open.targets().remove(), this);
      if (incoming.mayPassOn(open.iam(), leg)) {
        outgoing = leg;
        leg.start(open.iam(), open.offer());
      }
    }
  }

  private void finish(Leg from, Ending ending) {
    Leg in = incoming;
    Leg out = outgoing;
    if (in == null) {
      return;
    }
    incoming = null;
    outgoing = null;
    attempts = null;
    stopAnnouncement();
    // Whatever goes wrong on one leg, the other is freed and the record is written.
    try {
      in.release(ending);
    } finally {
      try {
        if (out != null) {
          out.release(ending);
        }
      } finally {
        calls.finished(this, recorder.finish(in, out, from == in, ending));
      }
    }
  }

  private void followAnnouncement(Leg from, IsupMessage backward) {
    MessageType type = backward.type();
    if (type == MessageType.ANM || type == MessageType.CON) {
      answered = true;
      stopAnnouncement();
    } else if (!answered && announcement == null && Announcement.isBegunBy(backward)) {
      announcement = new Announcement(from, backward, calls.scheduler(), end -> finish(from, end));
    }
  }

  private void stopAnnouncement() {
    if (announcement != null) {
      announcement.stop();
      announcement = null;
    }
  }

  private @Nullable Leg other(Leg leg) {
    return leg == incoming ? outgoing : leg == outgoing ? incoming : null;
  }
}
