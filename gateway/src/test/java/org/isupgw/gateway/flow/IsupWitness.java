package org.isupgw.gateway.flow;

import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CHARGED_PARTY;
import static org.isupgw.isup.Parameters.CONFERENCE_TREATMENT;
import static org.isupgw.isup.Parameters.CONTINUITY;
import static org.isupgw.isup.Parameters.CORRELATION_ID;
import static org.isupgw.isup.Parameters.DISPLAY;
import static org.isupgw.isup.Parameters.DIVERSION_TREATMENT;
import static org.isupgw.isup.Parameters.OFFERING_TREATMENT;
import static org.isupgw.isup.Parameters.SCF_ID;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isupgw.isup.Cic;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.InParameters;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Profiles;
import org.isupgw.isup.profile.Transit;
import org.isupgw.isup.screen.Violations;

/** Watches the ISUP of one exchange at the gateway's own port. */
final class IsupWitness {
  private static final List<Parameter<?>> IN_PARAMETERS =
      List.of(
          CALLED_IN_NUMBER,
          CHARGED_PARTY,
          CONFERENCE_TREATMENT,
          CORRELATION_ID,
          DISPLAY,
          DIVERSION_TREATMENT,
          OFFERING_TREATMENT,
          SCF_ID);

  /** The ANMs and CONs that the gateway has sent, without those that it repeats after a kill. */
  int answers;

  /** The IAMs that have reached the gateway. */
  int seizures;

  private final Weather weather;
  private final BackwardOrder order = new BackwardOrder();
  private final InWitness inWitness;
  private final MediaWitness mediaWitness;
  private final boolean takesInParameters;
  private final Map<Cic, Instant> answeredAt = new HashMap<>();
  private final Set<Cic> answeredBeforeKill = new HashSet<>();
  private final Set<IsupMessage> received = new LinkedHashSet<>();
  private final Set<Cic> circuits = new HashSet<>();
  private Profile profile;

  IsupWitness(
      Weather weather,
      Profile profile,
      InWitness inWitness,
      MediaWitness mediaWitness,
      boolean takesInParameters) {
    this.weather = weather;
    this.profile = profile;
    this.inWitness = inWitness;
    this.mediaWitness = mediaWitness;
    this.takesInParameters = takesInParameters;
    weather.exchanges.add(this);
  }

  Profile profile() {
    return profile;
  }

  /** From now on the trunk group's own options may be any. */
  void expectReloads() {
    profile = Profiles.named(profile.name()).orElseThrow();
    profile = takesInParameters ? InParameters.extend(profile) : profile;
  }

  /** The next process may repeat what this one was about to send. */
  void killed() {
    order.killed();
    answeredBeforeKill.addAll(answeredAt.keySet());
  }

  void outdated(Cic cic) {
    order.outdated(cic);
  }

  boolean hasAnsweredSince(Cic cic, Instant time) {
    return !answeredAt.getOrDefault(cic, Instant.MIN).isBefore(time);
  }

  void sent(CircuitMessage sent) {
    List<String> violations = violations(sent.cic(), sent.message());
    if (!violations.isEmpty()) {
      throw new Fault(Check.PROFILE, sent.cic(), sent + " has " + violations);
    }
    if (IN_PARAMETERS.stream().anyMatch(key -> sent.message().get(key).isPresent())) {
      weather.count("ISUP sent IN parameters");
      Check.PROFILE.that(takesInParameters, sent.cic(), "got IN parameters in " + sent);
    }
    order.sent(sent.cic(), sent.message());
    weather.tap.isup(sent.cic(), sent.message(), true);
    mediaWitness.sent(sent.cic(), sent.message());
    MessageType type = sent.message().type();
    weather.count("ISUP sent " + type);
    if (type == ANM || type == CON) {
      answers += answeredBeforeKill.remove(sent.cic()) ? 0 : 1;
      answeredAt.put(sent.cic(), weather.now());
    }
  }

  /**
   * An unknown message may leave as it came, except on {@code q767}. Between trunk groups of one
   * profile, so may an unknown value (Q.767 Table 8).
   */
  private List<String> violations(Cic cic, IsupMessage message) {
    if (message.type() == MessageType.UNKNOWN
        && !profile.name().equals("q767")
        && weather.tap.hasBrought(message)) {
      return List.of();
    }
    List<String> found = new ArrayList<>(Violations.violations(profile, message));
    if (!found.isEmpty()) {
      List<String> inTransitToo = Violations.violations(Transit.lenient(profile), message);
      found.removeIf(
          fault ->
              !inTransitToo.contains(fault)
                  && (hasComeByOtherExchange(fault) || hasJustComeBeside(cic, fault)));
    }
    return found;
  }

  private boolean hasComeByOtherExchange(String fault) {
    return weather.exchanges.stream()
        .filter(other -> other != this && other.profile.name().equals(profile.name()))
        .flatMap(other -> other.received.stream())
        .anyMatch(message -> Violations.violations(profile, message).contains(fault));
  }

  /** A redirection can lead a call back into its own trunk group. */
  private boolean hasJustComeBeside(Cic cic, String fault) {
    Instant since = weather.now().minus(TappedCall.WRITE);
    return circuits.stream()
        .filter(other -> !other.equals(cic))
        .flatMap(other -> weather.tap.on(other).stream())
        .anyMatch(
            it ->
                !it.sent()
                    && !it.at().isBefore(since)
                    && Violations.violations(profile, it.isup()).contains(fault));
  }

  void delivered(Cic cic, IsupMessage message) {
    circuits.add(cic);
    received.add(message);
    mediaWitness.delivered(cic, message);
    weather.tap.isup(cic, message, false);
    if (message.type() == IAM) {
      seizures++;
      weather.inTurn(() -> order.seized(cic));
      message
          .get(CALLING_NUMBER)
          .map(PartyNumber::digits)
          .filter(caller -> caller.startsWith(RandomExchange.CHECKED_CALLER) && profile.allows(COT))
          .ifPresent(caller -> inWitness.checkBegun(cic, caller));
    } else if (message.get(CONTINUITY).orElse(false)) {
      inWitness.checkPassed(cic);
    }
  }
}
