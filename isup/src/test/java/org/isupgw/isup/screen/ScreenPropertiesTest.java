package org.isupgw.isup.screen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.UNKNOWN;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.screen.Violations.violations;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.ParameterCompatibility;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Profiles;
import org.isupgw.isup.profile.ValueRule;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded messages with any parameters and any content. */
class ScreenPropertiesTest {
  private static final int MESSAGES = 800 * Integer.getInteger("effort", 1);

  private static final List<MessageType> TYPES =
      Stream.concat(
              Stream.of(MessageType.values()).filter(type -> type != UNKNOWN),
              Stream.generate(() -> List.of(IAM, IAM, ACM, CPG, ANM, REL))
                  .limit(8)
                  .flatMap(List::stream))
          .toList();

  private final Random random = new Random(767);

  static List<String> names() {
    return Profiles.names();
  }

  @ParameterizedTest
  @MethodSource("names")
  void nothingForbiddenIsSent(String name) {
    Profile profile = Notation.profile(name);
    Outgoing outgoing = new Outgoing(profile, Notation.OWN);
    IsupCodec codec = new IsupCodec(profile.dialect());
    int mended = 0;
    for (int i = 0; i < MESSAGES; i++) {
      IsupMessage given = anyMessage();
      Verdict verdict = outgoing.screen(given);
      if (verdict.isAccepted()) {
        IsupMessage sent = codec.decodeBody(codec.encodeBody(verdict.message())).orElseThrow();
        assertThat(violations(profile, sent)).as("%s", given).isEmpty();
        assertThat(outgoing.screen(verdict.message())).isEqualTo(verdict);
        mended += violations(profile, given).isEmpty() ? 0 : 1;
      } else {
        assertThat(given.type()).isNotEqualTo(REL);
        assertThat(violations(profile, given)).as(verdict.why()).isNotEmpty();
      }
    }
    assertThat(mended).isGreaterThan(MESSAGES / 10);
  }

  @ParameterizedTest
  @MethodSource("names")
  void whatIsTakenIsWholeAndNoComplaintIsAnswered(String name) {
    Profile profile = Notation.profile(name);
    Incoming incoming = new Incoming(profile);
    for (int i = 0; i < MESSAGES; i++) {
      IsupMessage given = anyMessage();
      Verdict verdict = incoming.screen(given, raw -> random.nextBoolean());
      assertThat(given.type().mandatory()).allMatch(verdict.message()::has);
      if (given.type() == REL || given.type() == RLC) {
        assertThat(verdict.isAccepted()).as("%s", given).isTrue();
      }
      if (given.type() == RLC || (given.type() == CFN && profile.allows(CFN))) {
        assertThat(verdict.cause()).isEmpty();
      } else if (verdict.action() != Verdict.Action.RELEASE && !profile.allows(CFN)) {
        assertThat(verdict.cause()).isEmpty();
      }
    }
  }

  /** A rule for a field that the codec does not have would never apply. */
  @ParameterizedTest
  @MethodSource("names")
  void everyRuleNamesAFieldOfItsParameter(String name) {
    Profile profile = Notation.profile(name);
    for (Parameter<?> key : Parameters.all()) {
      List<String> fields = new ArrayList<>(List.of(ValueRule.LENGTH));
      key.fields(Octets.copyOf(new byte[10])).forEach(field -> fields.add(field.name()));
      assertThat(profile.rules(key)).map(ValueRule::field).as(key.name()).isSubsetOf(fields);
    }
  }

  private IsupMessage anyMessage() {
    MessageType type = pick(TYPES);
    List<RawParameter> parameters = new ArrayList<>();
    type.mandatory().forEach(key -> parameters.add(mandatory(key)));
    List<ParameterCompatibility.Entry> instructions = new ArrayList<>();
    for (int n = type.hasOptionalPart() ? random.nextInt(7) : 0; n > 0; n--) {
      boolean listed = !type.optional().isEmpty() && random.nextInt(4) > 0;
      int code = listed ? pick(type.optional()).code() : 1 + random.nextInt(255);
      parameters.add(
          new RawParameter(code, random.nextBoolean() ? number() : octets(random.nextInt(4))));
      if (random.nextInt(3) == 0) {
        instructions.add(
            ParameterCompatibility.Entry.of(
                code, random.nextBoolean() ? Octets.of(0xC0) : octets(1)));
      }
    }
    if (!instructions.isEmpty()) {
      parameters.add(PARAMETER_COMPATIBILITY.encode(new ParameterCompatibility(instructions)));
    }
    return IsupMessage.of(type).withParameters(parameters);
  }

  /** Well formed, as the circuits see to, and often of a value that lets the message go. */
  private RawParameter mandatory(Parameter<?> key) {
    if (key == CALLED_NUMBER || key == TRANSMISSION_MEDIUM) {
      return new RawParameter(
          key.code(), key == CALLED_NUMBER ? number() : Octets.of(random.nextInt(8) / 2 * 2));
    }
    for (int length = key == CAUSE ? 3 : 1; ; length++) {
      Octets content = octets(length);
      if (key.decode(content).isPresent()) {
        return new RawParameter(key.code(), content);
      }
    }
  }

  private Octets number() {
    StringBuilder signals = new StringBuilder();
    for (int n = random.nextInt(24); n > 0; n--) {
      signals.append(Integer.toHexString(random.nextInt(random.nextInt(30) == 0 ? 16 : 10)));
    }
    PartyNumber number =
        PartyNumber.of(
            new NatureOfAddress(1 + random.nextInt(4)),
            signals.toString().toUpperCase(Locale.ROOT));
    return CALLING_NUMBER
        .encode(
            number
                .withPresentation(pick(List.of(PartyNumber.Presentation.values())))
                .withScreening(pick(List.of(PartyNumber.Screening.values()))))
        .octets();
  }

  private Octets octets(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return Octets.copyOf(bytes);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
