package org.isupgw.isup.screen;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.MessageType.UNKNOWN;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.SIGNALLING_POINT_CODE;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_PRIME;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Formatting;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Remedy;
import org.isupgw.isup.profile.ValueRule;

/**
 * Makes what we send fit the profile, whoever made it: it strips, folds and converts, and adds what
 * the profile demands. A message that it has accepted passes a second time unchanged.
 */
public final class Outgoing {
  /** With more, their instructions might not fit into one parameter. */
  private static final int MOST_UNKNOWN_PARAMETERS = 8;

  private final Profile profile;
  private final PointCode own;

  private final Mode mode;

  /** How much of what we do not know goes out. */
  enum Mode {
    /** At an exchange of type A: what its instruction says is to be passed on. */
    FITS,
    /** At one of type B: also what has "transit interpretation". */
    TRANSITS,
    /** The same within one profile: also spare bits, and what only other profiles have. */
    RELAYS
  }

  public Outgoing(Profile profile, PointCode own) {
    this(profile, own, Mode.FITS);
  }

  Outgoing(Profile profile, PointCode own, Mode mode) {
    this.mode = mode;
    this.profile = profile;
    this.own = own;
  }

  /** The message as it may be sent; or that it is withheld, or that its call cannot go on. */
  public Verdict screen(IsupMessage message) {
    Verdict verdict = screenUnsplit(message);
    return verdict.isAccepted() && Violations.overfillsIam(profile, verdict.message())
        ? tooLong(message)
        : verdict;
  }

  /** As {@link #screen}, but an IAM may still hold the digits that are to follow it in a SAM. */
  public Verdict screenUnsplit(IsupMessage given) {
    if (given.type() == UNKNOWN && mayPass(given)) {
      return Verdict.accept(given);
    } else if (!profile.sends(given.type())) {
      return Verdict.discard(given, cannotSend(given.type().name()));
    }
    IsupMessage message = prepare(given);
    List<RawParameter> kept = new ArrayList<>();
    for (Part part : permitted(message)) {
      Checked checked = check(part);
      Remedy.Kind remedy = checked.remedy().kind();
      if (remedy == Remedy.Kind.PASS) {
        kept.add(checked.part().raw());
      } else if (mode == Mode.RELAYS
          && remedy != Remedy.Kind.RELEASE
          && !part.mandatory()
          && mayPass(message, part)) {
        kept.add(part.raw());
      } else if (remedy == Remedy.Kind.RELEASE) {
        return release(given, checked.cause(), checked.breach());
      } else if (remedy == Remedy.Kind.DROP_MESSAGE || part.mandatory()) {
        return Verdict.discard(given, cannotSend(checked.breach()));
      }
    }
    IsupMessage fitting = Instructions.forgetRemoved(message, message.withParameters(kept));
    if (Violations.hasTooManyDigits(profile, fitting)
        || (!profile.sends(SAM) && Violations.overfillsIam(profile, fitting))) {
      return tooLong(given);
    }
    return Verdict.accept(Instructions.complete(profile, withRequired(fitting)));
  }

  /** Whether a parameter of this message would go out with it. */
  public boolean carries(IsupMessage message, RawParameter parameter) {
    Verdict verdict = screenUnsplit(message);
    return verdict.isAccepted() && verdict.message().parameters().contains(parameter);
  }

  private IsupMessage prepare(IsupMessage message) {
    return switch (message.type()) {
      case IAM -> withUncheckedNumberAsGeneric(withFallbackMedium(message));
      case CPG -> ForwardingEvents.toldByParameters(profile, message);
      // One that came without its pointer goes on with it, which either kind of exchange reads.
      case INR, INF -> IsupMessage.of(message.type()).withParameters(message.parameters());
      default -> message;
    };
  }

  /** A call that offers a second medium gets that one, where the first is not to be had. */
  private IsupMessage withFallbackMedium(IsupMessage iam) {
    Medium preferred = Medium.PREFERRED_64K;
    if (!iam.all(TRANSMISSION_MEDIUM).contains(preferred)
        || profile.permits(TRANSMISSION_MEDIUM, "medium", preferred.value())) {
      return iam;
    }
    return iam.get(TRANSMISSION_MEDIUM_PRIME)
        .map(m -> iam.with(TRANSMISSION_MEDIUM, m))
        .orElse(iam);
  }

  /** A caller's own word for its number is still shown to the callee (163 TR 75.98, Annex E 8). */
  private IsupMessage withUncheckedNumberAsGeneric(IsupMessage iam) {
    if (profile.permits(CALLING_NUMBER, "screening", 0) || iam.has(GENERIC_NUMBER)) {
      return iam;
    }
    return iam.get(CALLING_NUMBER)
        .filter(number -> number.screening() == PartyNumber.Screening.USER_NOT_VERIFIED)
        .filter(number -> !number.digits().isEmpty())
        .map(number -> iam.without(CALLING_NUMBER).with(GENERIC_NUMBER, number))
        .orElse(iam);
  }

  /** A code that is national here would be taken for something that its sender did not mean. */
  private boolean mayPass(IsupMessage unknown) {
    return profile.passesUnknownMessages()
        && profile.dialect().messageType(unknown.typeCode()).isIn(Dialect.ITU)
        && Instruction.ofMessage(unknown)
            .filter(given -> given.passes(mode != Mode.FITS))
            .isPresent();
  }

  /** A national parameter does not leave its dialect by "transit interpretation". */
  private boolean mayPass(IsupMessage message, Part part) {
    boolean transits =
        mode == Mode.RELAYS
            || (mode == Mode.TRANSITS
                && Dialect.GERMAN.parameter(message.type(), part.code()).isEmpty());
    Parameter<?> key = part.key();
    return (key == null || (mode == Mode.RELAYS && !profile.bars(key)))
        && Instruction.ofParameter(profile, message, part.code())
            .filter(given -> given.passes(transits))
            .isPresent();
  }

  private List<Part> permitted(IsupMessage message) {
    List<Part> parts = new ArrayList<>();
    Set<Integer> seen = new HashSet<>();
    int unknown = 0;
    for (Part part : Part.all(profile, message)) {
      boolean repeated = !seen.add(part.code()) && !part.isRepeatable();
      if (part.recognised()
          ? !(repeated && profile.get(Formatting.STRICT))
          : mayPass(message, part) && unknown++ < MOST_UNKNOWN_PARAMETERS) {
        parts.add(part);
      }
    }
    return parts;
  }

  private Checked check(Part part) {
    if (profile.get(Formatting.STRICT) && part.isMalformed()) {
      Remedy remedy = part.code() == CALLED_NUMBER.code() ? Remedy.release(28) : Remedy.DROP;
      return new Checked(part, remedy, "a malformed " + part.name());
    }
    return Checked.of(profile, converted(part), ValueRule::sent);
  }

  private Part converted(Part part) {
    Part folded = part.withCause(profile, (all, cause) -> all.sent(cause, profile.location()));
    return profile.get(Formatting.STRICT)
        ? Numbers.convert(profile, mode == Mode.RELAYS ? folded : folded.withoutSpareBits())
        : folded;
  }

  private IsupMessage withRequired(IsupMessage message) {
    if (Violations.lacksCallingNumber(profile, message)) {
      return message.with(CALLING_NUMBER, PartyNumber.NOT_AVAILABLE);
    }
    return Violations.lacksPointCode(profile, message)
        ? message.with(SIGNALLING_POINT_CODE, own)
        : message;
  }

  private Verdict tooLong(IsupMessage message) {
    return release(message, CauseValue.INVALID_NUMBER_FORMAT, "so long a called number");
  }

  private Verdict release(IsupMessage message, CauseValue cause, String what) {
    return Verdict.release(message, Cause.of(cause, profile.location()), cannotSend(what));
  }

  private String cannotSend(String what) {
    return "profile " + profile + " cannot send " + what;
  }
}
