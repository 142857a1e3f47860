package org.isupgw.call.isup;

import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.QUERY_ON_RELEASE;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;

import java.util.List;
import java.util.Optional;
import org.isupgw.call.Announcement;
import org.isupgw.call.Ending;
import org.isupgw.isup.BearerCapability.Capability;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.German.QueryOnRelease;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Profile;
import org.isupgw.mapping.ProgressMapping;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.Signal;
import org.isupgw.runtime.Scheduler;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;

/**
 * Tells the caller in band why a call has failed, and only then releases the circuit (Q.767
 * D.2.2.4). The call itself is over, and has its record.
 */
final class Treatment implements MediaConnection.Listener {
  private enum State {
    OPENING,
    PLAYING,
    OVER
  }

  private final transient IncomingIsupLeg leg;
  private final transient Ending ending;
  private final transient MediaConnection connection;
  private final transient Scheduler.Timeout timeout;
  private final transient Runnable unregister;
  private transient State state = State.OPENING;

  Treatment(IncomingIsupLeg leg, Signal signal, Ending ending) {
    this.leg = leg;
    this.ending = ending;
    Trunk.Termination on = leg.termination();
    var codecs = on.gateway().codecs().stream().filter(Codec::carriesAudio).limit(1).toList();
    Line line = new Line(Medium.SPEECH, codecs, true, Direction.RECVONLY, false, List.of());
    connection =
        on.open(
            MediaPlan.of(line, BearerState.Offered.ALONE, new MediaPlan.Playing(signal, false)),
            this);
    unregister = leg.call.endAtShutdown(this::end);
    timeout = leg.call.scheduler().schedule(Announcement.LENGTH, this::end);
  }

  /** What the trunk group has for this ending, if the caller can hear anything. */
  static Optional<Signal> signalFor(Ending ending, IsupMessage iam, Profile profile) {

    return Optional.ofNullable(profile.get(CallOptions.ANNOUNCEMENTS).get(ending.cause().value()))
        .filter(name -> canHear(iam) && !awaitsQuery(ending, iam))
        .map(Treatment::signal);
  }

  /**
   * How a call ends whose caller has heard why. In T-ISUP the cause itself would have the origin
   * play an announcement of its own (163 TR 75.98 §2.2.4).
   */
  static Ending closing(Ending ending, Profile profile) {
    return profile
        .get(CallOptions.CAUSE_AFTER_ANNOUNCEMENT)
        .map(value -> Cause.of(value, ending.cause().location()))
        .map(cause -> ending.with(ending.rel().with(CAUSE, cause)))
        .orElse(ending);
  }

  /** 163 TR 75.98 §2.2.4: also a call that may fall back, and one of 7 kHz. */
  private static boolean canHear(IsupMessage iam) {
    Medium medium = iam.get(TRANSMISSION_MEDIUM).orElse(Medium.SPEECH);
    return List.of(Medium.SPEECH, Medium.AUDIO_3_1_KHZ, Medium.PREFERRED_64K).contains(medium)
        || iam.get(USER_SERVICE_INFORMATION)
            .filter(bearer -> bearer.capability().equals(Capability.DIGITAL_WITH_TONES))
            .isPresent();
  }

  /** An exchange before us needs cause 1 at once, to look the number up (163 TR 75.98 6.11). */
  private static boolean awaitsQuery(Ending ending, IsupMessage iam) {
    return ending.cause().value().equals(CauseValue.UNALLOCATED_NUMBER)
        && iam.get(QUERY_ON_RELEASE)
            .filter(
                bits ->
                    bits.get(QueryOnRelease.REROUTING) == QueryOnRelease.Rerouting.RETURN_CAUSE_1)
            .isPresent();
  }

  /** The ACM that says so; the circuit makes a CPG of it if it must. */
  private static IsupMessage notice(Ending ending) {
    return ProgressMapping.progress(SipStatus.SESSION_PROGRESS, false, true)
        .get(0)
        .with(CAUSE, ending.cause());
  }

  private static Signal signal(String name) {
    return switch (name) {
      case "busy-tone" -> Signal.Tone.BUSY;
      case "congestion-tone" -> Signal.Tone.CONGESTION;
      case "special-information-tone" -> Signal.Tone.SPECIAL_INFORMATION;
      default -> new Signal.Announcement(name);
    };
  }

  /** Stops playing and releases the circuit, unless the caller has. */
  void end() {
    if (state != State.OVER) {
      Ending told = state == State.PLAYING ? closing(ending, leg.trunk.profile()) : ending;
      state = State.OVER;
      timeout.cancel();
      unregister.run();
      connection.close();
      leg.services.release(leg.located(told), false);
    }
  }

  @Override
  public void ready(Media local) {
    if (state == State.OPENING) {
      state = State.PLAYING;
      leg.announce(notice(ending));
    }
  }

  @Override
  public void announcementEnded() {
    end();
  }

  @Override
  public void failed(String reason) {
    end();
  }
}
