package org.isupgw.isup.screen;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.UNKNOWN;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.isup.Cause;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Duty;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Profiles;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.profile.Transit;

/** The screens of a profile, for an exchange of type A and one of type B. The role chooses. */
public final class Screens {
  private static final Profile ANY = Profiles.named("itu").orElseThrow();

  private final Profile profile;
  private final Incoming interpreting;
  private final Incoming transiting;
  private final Outgoing fitting;
  private final Outgoing passing;
  private final Outgoing relaying;

  public Screens(Profile profile, PointCode own) {
    this.profile = profile;
    Profile lenient = Transit.lenient(profile);
    interpreting = new Incoming(profile);
    transiting = new Incoming(lenient, true);
    fitting = new Outgoing(profile, own);
    passing = new Outgoing(profile, own, Outgoing.Mode.TRANSITS);
    relaying = new Outgoing(lenient, own, Outgoing.Mode.RELAYS);
  }

  /**
   * Screens what has arrived.
   *
   * @param roles is asked only if the role makes a difference, with the message at its best
   */
  public Verdict received(IsupMessage message, Function<IsupMessage, Role> roles) {
    Verdict atEnd = interpreting.screen(message);
    if (atEnd.isAccepted() && atEnd.cause().isEmpty() && atEnd.message().equals(message)) {
      return atEnd;
    }
    Verdict atBest = transiting.screen(message, parameter -> true, true);
    if (atBest.equals(atEnd) || !atBest.isAccepted()) {
      return atEnd;
    }
    Role role = roles.apply(atBest.message());
    return incoming(role).screen(message, parameter -> true, role.passes(UNKNOWN));
  }

  /**
   * Screens an accepted message again, now that the other leg is known. Only what that changes
   * counts, since the routes may have given the message values of their own.
   */
  public Verdict passed(IsupMessage message, Role role, Predicate<RawParameter> carried) {
    Verdict atBest = transiting.screen(message);
    Verdict now = incoming(role).screen(message, carried);
    if (now.equals(atBest)) {
      return Verdict.accept(message);
    } else if (!now.isAccepted()) {
      return now;
    }
    List<RawParameter> before = atBest.message().parameters();
    List<RawParameter> after = now.message().parameters();
    List<RawParameter> left = new ArrayList<>();
    for (RawParameter raw : message.parameters()) {
      if (after.contains(raw) || !before.contains(raw)) {
        left.add(raw);
      } else {
        after.stream()
            .filter(mended -> mended.code() == raw.code() && !before.contains(mended))
            .findFirst()
            .ifPresent(left::add);
      }
    }
    return new Verdict(now.action(), message.withParameters(left), now.cause(), now.why());
  }

  /**
   * What the instructions in a message of a SIP-I peer ask for. Such a peer has no profile, so only
   * codes that no dialect knows are unrecognised. The verdict's message is not the one to send.
   */
  public Verdict enclosed(IsupMessage message, Role role) {
    MessageType type = message.type();
    Outgoing out = outgoing(role);
    Incoming any = new Incoming(ANY, !role.has(Duty.INTERPRETS, profile));
    if (type == UNKNOWN) {
      return out.screen(message).isAccepted()
          ? Verdict.accept(message)
          : any.screen(message, parameter -> false, false);
    }
    List<RawParameter> judged =
        message.parameters().stream()
            .filter(raw -> raw.code() == PARAMETER_COMPATIBILITY.code() || isUnknown(type, raw))
            .toList();
    if (judged.stream().noneMatch(raw -> isUnknown(type, raw))) {
      return Verdict.accept(message);
    }
    return any.screen(message.withParameters(judged), raw -> out.carries(message, raw));
  }

  private static boolean isUnknown(MessageType type, RawParameter raw) {
    return Stream.of(Dialect.values()).allMatch(it -> it.parameter(type, raw.code()).isEmpty());
  }

  /** Values that we do not know go out only between trunk groups of one profile. */
  public Outgoing outgoing(Role role) {
    if (role.has(Duty.INTERPRETS, profile)) {
      return fitting;
    }
    return role.staysIn(profile) ? relaying : passing;
  }

  /** Whether a CFN is about what we do not know either, and so is for an exchange beyond us. */
  public boolean passesConfusion(IsupMessage cfn, Role role) {
    return !role.has(Duty.INTERPRETS, profile)
        && cfn.get(CAUSE).filter(this::namesUnknown).isPresent();
  }

  private boolean namesUnknown(Cause cause) {
    if (cause.diagnostics().isEmpty()) {
      return false;
    }
    int code = cause.diagnostics().get(0);
    return switch (cause.value().value()) {
      case 97 -> !profile.allows(profile.dialect().messageType(code));
      case 99, 103, 110 -> profile.dialect().parameter(IAM, code).filter(this::isKnown).isEmpty();
      default -> false;
    };
  }

  private boolean isKnown(Parameter<?> key) {
    return Stream.of(MessageType.values())
        .anyMatch(type -> profile.carries(type, key) || type.mandatory().contains(key));
  }

  private Incoming incoming(Role role) {
    return role.has(Duty.INTERPRETS, profile) ? interpreting : transiting;
  }
}
