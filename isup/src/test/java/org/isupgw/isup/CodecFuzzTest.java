package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any octets give a message or a format error, and whatever is then asked of the message is
 * answered.
 */
class CodecFuzzTest {
  private final Random random = new Random(767);

  @ParameterizedTest
  @EnumSource
  void garbledMessagesAreDecodedOrRefused(Dialect dialect) {
    IsupCodec codec = new IsupCodec(dialect);
    int accepted = 0;
    int refused = 0;
    for (MessageType type : Sample.types(dialect)) {
      byte[] good = codec.encodeBody(Sample.full(type, dialect));
      for (int i = 0; i < 200; i++) {
        byte[] garbled = garble(good);
        Decoded<IsupMessage> decoded = codec.decodeBody(garbled);
        if (decoded instanceof Decoded.FormatError<IsupMessage> error) {
          assertThat(error.offset()).isBetween(0, garbled.length);
          refused++;
        } else {
          assertThat(codec.encodeBody(decoded.orElseThrow())).isEqualTo(garbled);
          assertThat(decoded.orElseThrow().toString().chars().allMatch(c -> c >= ' ' && c <= '~'))
              .isTrue();
          accepted++;
        }
      }
    }
    assertThat(List.of(accepted, refused)).allMatch(count -> count > 1000);
  }

  @ParameterizedTest
  @MethodSource("org.isupgw.isup.ParametersTest#samples")
  <T> void garbledContentGivesAValueThatCanBeSentOnOrIsMalformed(Sample<T> sample) {
    Parameter<T> key = sample.key();
    for (int i = 0; i < 500; i++) {
      Octets content = Octets.copyOf(garble(sample.octets().toByteArray()));
      Optional<T> value = key.decode(content);
      List<FieldValue> fields = key.fields(content);
      assertThat(fields.equals(List.of(FieldValue.text("malformed", content))))
          .as("%s", content)
          .isEqualTo(value.isEmpty());
      assertThat(value.flatMap(read -> key.decode(key.encode(read).octets())))
          .as("%s", content)
          .isEqualTo(value);
    }
  }

  @Test
  void garbledElementsInAnAccessTransportAreListed() {
    for (int identifier : List.of(0x04, 0x1E, 0x4D, 0x6D, 0x71, 0x7C, 0x7D)) {
      for (int i = 0; i < 1000; i++) {
        Octets content = Octets.copyOf(garble(Octets.parse("889821485e3bc2c6e6").toByteArray()));
        assertThat(
                Parameters.ACCESS_TRANSPORT.fields(
                    Octets.of(identifier, content.length()).concat(content)))
            .isNotEmpty()
            .allMatch(
                field -> field.name().startsWith(Q931Element.withIdentifier(identifier) + "."));
      }
    }
  }

  /** Noise, or the octets cut, extended or changed in a few places. */
  private byte[] garble(byte[] good) {
    if (random.nextInt(5) == 0) {
      byte[] noise = new byte[random.nextInt(random.nextBoolean() ? 8 : 256)];
      random.nextBytes(noise);
      return noise;
    }
    byte[] garbled =
        Arrays.copyOf(good, random.nextBoolean() ? good.length : random.nextInt(good.length + 4));
    for (int changes = random.nextInt(4); changes > 0 && garbled.length > 0; changes--) {
      garbled[random.nextInt(garbled.length)] ^=
          (byte) (random.nextBoolean() ? 1 << random.nextInt(8) : random.nextInt());
    }
    return garbled;
  }
}
