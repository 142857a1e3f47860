package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;

import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;

class CodecPropertiesTest {
  private static final IsupCodec CODEC = new IsupCodec(Dialect.GERMAN);

  private static Arbitrary<Octets> octets(int min, int max) {
    return Arbitraries.bytes()
        .array(byte[].class)
        .ofMinSize(min)
        .ofMaxSize(max)
        .map(Octets::copyOf);
  }

  @Provide
  Arbitrary<IsupMessage> messages() {
    return Arbitraries.of(Sample.types(Dialect.GERMAN)).flatMap(CodecPropertiesTest::messagesOf);
  }

  private static Arbitrary<IsupMessage> messagesOf(MessageType type) {
    Arbitrary<IsupMessage> message = Arbitraries.just(IsupMessage.of(type));
    for (Parameter<?> key : type.mandatory()) {
      Arbitrary<Octets> content =
          type.parts().fixed().contains(key)
              ? octets(key.fixedLength(), key.fixedLength())
              : octets(0, 100);
      message =
          Combinators.combine(message, content)
              .as((sofar, octets) -> sofar.with(new RawParameter(key.code(), octets)));
    }
    Arbitrary<RawParameter> option =
        Combinators.combine(Arbitraries.integers().between(1, 255), octets(0, 255))
            .as(RawParameter::new);
    return Combinators.combine(message, option.list().ofMaxSize(type.hasOptionalPart() ? 5 : 0))
        .as(
            (sofar, options) ->
                sofar.withParameters(
                    Stream.concat(sofar.parameters().stream(), options.stream()).toList()));
  }

  @Property(seed = "1", tries = 500)
  void anyMessageComesBack(
      @ForAll("messages") IsupMessage message, @ForAll @IntRange(max = Cic.MAX) int cic) {
    CircuitMessage sent = new CircuitMessage(new Cic(cic), message);
    assertThat(CODEC.decode(CODEC.encode(sent)).orElseThrow()).isEqualTo(sent);
    assertThat(CODEC.decodeBody(CODEC.encodeBody(message)).orElseThrow()).isEqualTo(message);
  }

  @Property(seed = "2", tries = 300)
  void anyNumberComesBack(
      @ForAll @IntRange(max = 127) int nature,
      @ForAll PartyNumber.Plan plan,
      @ForAll PartyNumber.Presentation presentation,
      @ForAll PartyNumber.Screening screening,
      @ForAll boolean incomplete,
      @ForAll @IntRange(max = 255) int qualifier,
      @ForAll
          @CharRange(from = '0', to = '9')
          @CharRange(from = 'A', to = 'F')
          @StringLength(max = 40)
          String signals) {
    PartyNumber number =
        new PartyNumber(
            new NatureOfAddress(nature),
            plan,
            presentation,
            screening,
            incomplete,
            false,
            new PartyNumber.Qualifier(qualifier),
            signals);
    assertThat(GENERIC_NUMBER.decode(GENERIC_NUMBER.encode(number).octets())).contains(number);
  }

  @Property(seed = "3", tries = 300)
  void anyCauseComesBack(
      @ForAll @IntRange(max = 127) int value,
      @ForAll Location location,
      @ForAll CodingStandard standard,
      @ForAll("diagnostics") Octets diagnostics) {
    Cause cause = new Cause(new CauseValue(value), location, standard, diagnostics);
    assertThat(CAUSE.decode(CAUSE.encode(cause).octets())).contains(cause);
  }

  @Provide
  Arbitrary<Octets> diagnostics() {
    return octets(0, 30);
  }

  @Property(seed = "4", tries = 300)
  void anyStatusComesBack(
      @ForAll @IntRange(max = 255) int range, @ForAll Set<@IntRange(max = 255) Integer> set) {
    Octets content = RANGE_AND_STATUS.encode(RangeAndStatus.of(range, set::contains)).octets();
    assertThat(content.length()).isEqualTo(1 + (range + 8) / 8);
    assertThat(RANGE_AND_STATUS.decode(content).orElseThrow().setOffsets())
        .isEqualTo(set.stream().filter(offset -> offset <= range).sorted().toList());
  }
}
