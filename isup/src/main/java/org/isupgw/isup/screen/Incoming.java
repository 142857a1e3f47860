package org.isupgw.isup.screen;

import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.FRJ;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.UCIC;
import static org.isupgw.isup.MessageType.UNKNOWN;
import static org.isupgw.isup.MessageType.UPA;
import static org.isupgw.isup.MessageType.UPT;
import static org.isupgw.isup.Parameters.CAUSE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Formatting;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Remedy;
import org.isupgw.isup.profile.ValueRule;
import org.isupgw.isup.screen.Instruction.Step;
import org.isupgw.isup.screen.Verdict.Action;
import org.jspecify.annotations.Nullable;

/**
 * Screens what arrives: unrecognised messages, parameters and values (Q.767 4.1.1; 163 TR 75.98
 * §2.9.5).
 */
public final class Incoming {
  /** A complaint about these could start a loop. */
  private static final Set<MessageType> NEVER_ANSWERED = EnumSet.of(CFN, RLC, FRJ, UCIC);

  private static final int MOST_DIAGNOSTICS = 16;

  private final Profile profile;
  private final boolean transits;

  /**
   * What one parameter asks for.
   *
   * @param kept the parameter as it stays in the message, or null
   * @param cause what the sender is told, or null
   */
  private record Finding(
      int code, Step step, @Nullable RawParameter kept, @Nullable CauseValue cause, String what) {
    static Finding keep(Part part) {
      return new Finding(part.code(), Step.PASS_ON, part.raw(), null, "");
    }
  }

  /** For an exchange of type A. */
  public Incoming(Profile profile) {
    this(profile, false);
  }

  Incoming(Profile profile, boolean transits) {
    this.profile = profile;
    this.transits = transits;
  }

  /** Parameters that are to be passed on stay in the message. */
  public Verdict screen(IsupMessage message) {
    return screen(message, parameter -> true);
  }

  /** As {@link #screen(IsupMessage)}, once it is known which parameters the other leg can carry. */
  public Verdict screen(IsupMessage message, Predicate<RawParameter> canPassOn) {
    return screen(message, canPassOn, false);
  }

  /** The same, where the other leg may also carry a message that we do not recognise. */
  Verdict screen(IsupMessage message, Predicate<RawParameter> canPassOn, boolean carriesUnknown) {
    Verdict verdict =
        profile.allows(message.type())
            ? known(message, canPassOn)
            : unrecognised(message, carriesUnknown);
    boolean answerable =
        message.type() == REL
            ? profile.carries(RLC, CAUSE)
            : profile.sends(CFN) && !NEVER_ANSWERED.contains(message.type());
    return answerable || verdict.action() == Action.RELEASE
        ? verdict
        : new Verdict(verdict.action(), verdict.message(), Optional.empty(), verdict.why());
  }

  /** What is passed on becomes an unknown message, so that no procedure acts on it. */
  private Verdict unrecognised(IsupMessage message, boolean carried) {
    Instruction instruction =
        Instruction.ofMessage(message)
            .filter(given -> profile.passesUnknownMessages())
            .orElse(Instruction.DEFAULT_FOR_MESSAGE);
    if (carried && mayGoOn(message.type()) && instruction.passes(transits)) {
      return Verdict.accept(
          message.type() == UNKNOWN
              ? message
              : IsupMessage.unknown(message.typeCode()).withParameters(message.parameters()));
    }
    Octets type = Octets.of(message.typeCode());
    Cause cause = cause(CauseValue.MESSAGE_TYPE_NOT_IMPLEMENTED).withDiagnostics(type);
    String why = "the far exchange sent message 0x" + type + lacked();
    return instruction.step(false) == Step.RELEASE
        ? Verdict.release(message, cause, why)
        : new Verdict(
            Action.DISCARD, message, Optional.of(cause).filter(c -> instruction.notifies()), why);
  }

  /** It must have the form of an unknown message, and belong to the call. */
  private static boolean mayGoOn(MessageType type) {
    return type.mandatory().isEmpty() && type != UPT && type != UPA;
  }

  private Verdict known(IsupMessage message, Predicate<RawParameter> canPassOn) {
    List<Finding> findings = new ArrayList<>();
    for (Part part : Part.all(profile, message)) {
      findings.add(examine(message, part, canPassOn));
    }
    Finding worst = findings.stream().max(Comparator.comparing(Finding::step)).orElse(null);
    // Whatever they hold, these end a call, or are the answer to a complaint.
    boolean alwaysTaken = message.type() == REL || NEVER_ANSWERED.contains(message.type());
    if (worst == null || alwaysTaken || worst.step().compareTo(Step.DISCARD_MESSAGE) < 0) {
      return accept(message, findings);
    }
    String why = "the far exchange sent " + message.type() + " with " + worst.what() + lacked();
    Optional<Cause> cause = complaint(findings.stream().filter(f -> f.step() == worst.step()));
    if (worst.step() == Step.RELEASE) {
      return Verdict.release(message, cause.orElseThrow(), why);
    }
    return profile.get(Formatting.NEVER_DISCARDED).contains(message.type())
        ? Verdict.release(message, cause(CauseValue.PROTOCOL_ERROR), why)
        : new Verdict(Action.DISCARD, message, cause, why);
  }

  private Verdict accept(IsupMessage message, List<Finding> findings) {
    if (Violations.hasTooManyDigits(profile, message)) {
      String why =
          "the far exchange sent a called number of more than " + profile.maxDigits() + " digits";
      return Verdict.release(message, cause(CauseValue.INVALID_NUMBER_FORMAT), why);
    }
    List<RawParameter> kept =
        findings.stream().map(Finding::kept).filter(Objects::nonNull).toList();
    IsupMessage screened = message.withParameters(kept);
    if (kept.size() < findings.size()) {
      screened = Instructions.forgetRemoved(message, screened);
    }
    return new Verdict(Action.ACCEPT, screened, complaint(findings.stream()), "");
  }

  private Finding examine(IsupMessage message, Part part, Predicate<RawParameter> canPassOn) {
    if (!part.recognised()) {
      Instruction instruction =
          Instruction.ofParameter(profile, message, part.code())
              .orElse(Instruction.DEFAULT_FOR_PARAMETER);
      return follow(instruction, message, part, part.name(), canPassOn);
    }
    Checked checked = check(part);
    if (checked.breach().isEmpty()) {
      return Finding.keep(checked.part());
    }
    // The instruction for a parameter holds for its values too.
    Optional<Instruction> instruction =
        Instruction.ofParameter(profile, message, part.code()).filter(given -> !part.mandatory());
    if (instruction.isPresent() && checked.remedy().kind() != Remedy.Kind.RELEASE) {
      return follow(instruction.get(), message, part, checked.breach(), canPassOn);
    }
    return switch (checked.remedy().kind()) {
      case PASS, USE -> Finding.keep(checked.part());
      case DROP_PARAMETER -> new Finding(part.code(), Step.DISCARD_PARAMETER, null, null, "");
      case UNRECOGNISED ->
          follow(Instruction.DEFAULT_FOR_PARAMETER, message, part, checked.breach(), canPassOn);
      case DROP_MESSAGE ->
          new Finding(part.code(), Step.DISCARD_MESSAGE, part.raw(), null, checked.breach());
      case RELEASE ->
          new Finding(part.code(), Step.RELEASE, part.raw(), checked.cause(), checked.breach());
    };
  }

  private Checked check(Part part) {
    Part folded = part.withCause(profile, (all, cause) -> all.received(cause, profile.location()));
    Checked checked = Checked.of(profile, folded, ValueRule::received);
    Parameter<?> key = part.key();
    if (key == null || part.mandatory() || !checked.remedy().equals(Remedy.PASS)) {
      return checked;
    }
    if (profile.get(Formatting.STRICT) && part.isMalformed()) {
      return new Checked(part, Remedy.DROP, "a malformed " + key);
    }
    if (profile.get(Formatting.READS_SPARE_BITS) && part.hasSpareBits()) {
      // In a parameter older than the compatibility procedure they are ignored, and passed on.
      boolean old = profile.instruction(key, part.raw().octets()).isEmpty();
      return new Checked(
          checked.part(), old ? Remedy.PASS : Remedy.UNRECOGNISED, key + " with spare bits set");
    }
    return checked;
  }

  private Finding follow(
      Instruction instruction,
      IsupMessage message,
      Part part,
      String what,
      Predicate<RawParameter> canPassOn) {
    boolean carried = canPassOn.test(part.raw());
    if (carried && transits && instruction.transit()) {
      return Finding.keep(part);
    }
    Step step = instruction.step(carried);
    boolean tells = instruction.notifies() || step == Step.RELEASE;
    boolean inRel = message.type() == REL;
    CauseValue cause =
        switch (step) {
          // Only the RLC cannot wait to see whether passing on is possible.
          case PASS_ON -> inRel ? CauseValue.PARAMETER_PASSED_ON : null;
          case DISCARD_MESSAGE ->
              inRel
                  ? CauseValue.PARAMETER_NOT_IMPLEMENTED
                  : CauseValue.MESSAGE_WITH_UNKNOWN_PARAMETER_DISCARDED;
          case DISCARD_PARAMETER, RELEASE -> CauseValue.PARAMETER_NOT_IMPLEMENTED;
        };
    RawParameter kept = step == Step.PASS_ON ? part.raw() : null;
    return new Finding(part.code(), step, kept, tells ? cause : null, what);
  }

  /**
   * The cause of the heaviest finding that has one. It names the parameters, if it is about any.
   */
  private Optional<Cause> complaint(Stream<Finding> findings) {
    List<Finding> told = findings.filter(finding -> finding.cause() != null).toList();
    return told.stream()
        .max(Comparator.comparing(Finding::step))
        .map(Finding::cause)
        .map(value -> cause(value).withDiagnostics(names(value, told)));
  }

  private static Octets names(CauseValue cause, List<Finding> findings) {
    if (!Set.of(99, 103, 110).contains(cause.value())) {
      return Octets.EMPTY;
    }
    return Octets.of(
        findings.stream()
            .filter(finding -> cause.equals(finding.cause()))
            .mapToInt(Finding::code)
            .distinct()
            .limit(MOST_DIAGNOSTICS)
            .toArray());
  }

  private Cause cause(CauseValue value) {
    return Cause.of(value, profile.location());
  }

  private String lacked() {
    return ", which profile " + profile + " does not have";
  }
}
