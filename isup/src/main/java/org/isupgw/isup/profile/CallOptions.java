package org.isupgw.isup.profile;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.isupgw.isup.CauseValue;

/** The options of the call procedures. A variant sets some, and a trunk group's keys others. */
public final class CallOptions {
  /** No called number is collected beyond this many address signals. */
  public static final int MOST_SIGNALS = 64;

  /** How incoming digits are collected; empty if the number of an IAM is complete. */
  public static final Option<Optional<Overlap>> OVERLAP = Option.of("overlap", Optional.empty());

  /** How many address signals, ST included, an IAM of ours may hold. */
  public static final Option<Integer> IAM_SIGNALS = Option.of("iamSignals", MOST_SIGNALS);

  /** How often a call that lost its circuit seizes another. Q.767 D.2.9.1 sets no limit. */
  public static final Option<Integer> REPEAT_ATTEMPTS = Option.of("repeatAttempts", 2);

  /** Whether the circuit of each outgoing call is checked. */
  public static final Option<Boolean> CONTINUITY_CHECK = Option.of("continuityCheck", false);

  /**
   * Whether the far exchange holds a call back until its COT, so that an IAM need not wait for the
   * path before us (Q.767 4.1.6).
   */
  public static final Option<Boolean> CHECK_ON_PREVIOUS_CIRCUIT =
      Option.of("checkOnPreviousCircuit", true);

  /** Whether a failed CCR is repeated at once, and only once (163 TR 75.98 §2.1.8). */
  public static final Option<Boolean> SINGLE_RECHECK = Option.of("singleRecheck", false);

  /** Whether our IAMs may carry a hop counter. */
  public static final Option<Boolean> HOP_COUNTER = Option.of("hopCounter", true);

  /** The hop count of an IAM that has none yet; 0 to leave it without. */
  public static final Option<Integer> FIRST_HOP_COUNT = Option.of("firstHopCount", 0);

  /** The cause for an IAM whose hop counter is 0 as it arrives. */
  public static final Option<CauseValue> CAUSE_OF_ZERO_HOPS =
      Option.of("causeOfZeroHops", CauseValue.EXCHANGE_ROUTING_ERROR);

  /** Whether the variant has the propagation delay counter and the call history. */
  public static final Option<Boolean> DELAY_COUNTER = Option.of("delayCounter", true);

  /** The one-way propagation delay of the circuits. */
  public static final Option<Duration> DELAY = Option.of("propagationDelay", Duration.ZERO);

  /** Whether the circuits cross a satellite. */
  public static final Option<Boolean> SATELLITE = Option.of("satellite", false);

  /** Whether the media gateway cancels echo on calls that carry sound. */
  public static final Option<Boolean> ECHO_CONTROL = Option.of("echoControl", true);

  /** By cause, the tone or announcement that a caller hears before the release. */
  public static final Option<Map<CauseValue, String>> ANNOUNCEMENTS =
      Option.of("announcements", Map.of());

  /** The cause of the REL after an announcement; empty for the cause that was announced. */
  public static final Option<Optional<CauseValue>> CAUSE_AFTER_ANNOUNCEMENT =
      Option.of("causeAfterAnnouncement", Optional.empty());

  /** Whether the caller's exchange is told that SS7 ends toward plain SIP (Q.767 E.2.2.1.3). */
  public static final Option<Boolean> REPORTS_INTERWORKING =
      Option.of("reportsInterworking", false);

  /** Whether our ringing tone is indicated as in-band information (163 TR 75.98 §2.2.4). */
  public static final Option<Boolean> INDICATES_RINGING_TONE =
      Option.of("indicatesRingingTone", false);

  /** Whether the variant signals echo control (Q.767 D.2.8). */
  public static final Option<Boolean> ECHO_INDICATORS = Option.of("echoIndicators", true);

  /** Whether the variant has the medium "64 kbit/s preferred". */
  public static final Option<Boolean> FALLBACK = Option.of("fallback", true);

  /** Whether a group message of ours stays within one PCM system (163 TR 75.98 §2.8.2, §2.9.3). */
  public static final Option<Boolean> GROUPS_WITHIN_SPAN = Option.of("groupsWithinSpan", false);

  /**
   * The per cent of circuits out of service that raises an alarm (163 TR 75.98 8.1); 0 for none.
   */
  public static final Option<Integer> UNAVAILABLE_ALARM = Option.of("unavailableAlarm", 0);

  /** Whether a circuit released with cause 9 is kept for the far exchange (163 TR 75.98 6.3). */
  public static final Option<Boolean> KEEPS_PREEMPTED = Option.of("keepsPreempted", false);

  /** Whether user data toward a congested point ends its answered call (163 TR 75.98 §2.10). */
  public static final Option<Boolean> SHEDS_USER_DATA = Option.of("shedsUserData", false);

  /** Whether T9 runs for test calls too, which it does not in HIF-004 2.1.4. */
  public static final Option<Boolean> T9_FOR_TEST_CALLS = Option.of("t9ForTestCalls", true);

  private CallOptions() {}
}
