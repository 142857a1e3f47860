package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks the codec against tshark and against captured messages. */
class CodecInterop {
  /**
   * A field of ours and tshark's name for it; with a width, it is tried with each bit set in turn.
   */
  private record Pair(Parameter<?> key, String ours, int width, String theirs) {}

  private record Probe(Pair pair, Octets content) {}

  private static final Map<MessageType, String> THEIR_NAMES =
      Map.of(MessageType.UBA, "UBLA", MessageType.USR, "UUI", MessageType.IRS, "IDS");
  private static final List<String> HARMLESS_NOTES =
      List.of(
          "",
          "No optional parameters are possible with this message type",
          "No further dissection of APM-user information field");

  @TempDir Path folder;

  @Test
  void tsharkFindsEveryParameterOfEveryStandardMessageAndNothingMalformed() throws Exception {
    // tshark 4.0 does not look into an SDM, and takes a circuit assignment map for five octets.
    List<IsupMessage> messages =
        Sample.types(Dialect.ITU).stream()
            .filter(type -> type != MessageType.SDM)
            .map(type -> Sample.full(type, Dialect.ITU).without(Parameters.CIRCUIT_ASSIGNMENT_MAP))
            .toList();
    List<Map<String, String>> rows =
        new Tshark(folder)
            .read(
                messages,
                List.of(
                    "isup.cic",
                    "isup.message_type",
                    "isup.parameter_type",
                    "_ws.malformed",
                    "_ws.expert.message",
                    "_ws.col.Info"));

    SoftAssertions softly = new SoftAssertions();
    for (int i = 0; i < messages.size(); i++) {
      IsupMessage message = messages.get(i);
      String codes =
          message.parameters().stream()
              .map(raw -> "" + raw.code())
              .collect(Collectors.joining(","));
      softly
          .assertThat(rows.get(i))
          .as(message.type().name())
          .containsEntry("isup.cic", "291")
          .containsEntry("isup.message_type", "" + message.typeCode())
          .containsEntry(
              "isup.parameter_type",
              codes + (message.parameters().size() > message.type().mandatory().size() ? ",0" : ""))
          .containsEntry("_ws.malformed", "");
      softly
          .assertThat(rows.get(i).get("_ws.col.Info"))
          .startsWith(THEIR_NAMES.getOrDefault(message.type(), message.type().name()) + " ");
      softly
          .assertThat(rows.get(i).get("_ws.expert.message"))
          .as(message.type().name())
          .isIn(HARMLESS_NOTES);
    }
    softly.assertAll();
  }

  @Test
  void tsharkReadsEachFieldAsWeDo() throws Exception {
    List<Probe> probes = pairs().stream().flatMap(CodecInterop::probes).toList();
    // tshark reads any parameter in any optional part, and an ANM has nothing else.
    List<IsupMessage> messages =
        probes.stream()
            .map(
                probe ->
                    IsupMessage.of(MessageType.ANM)
                        .with(new RawParameter(probe.pair.key.code(), probe.content)))
            .toList();
    List<Map<String, String>> rows =
        new Tshark(folder)
            .read(messages, probes.stream().map(probe -> probe.pair.theirs).distinct().toList());

    SoftAssertions softly = new SoftAssertions();
    for (int i = 0; i < probes.size(); i++) {
      Pair pair = probes.get(i).pair;
      List<FieldValue> ours =
          pair.key.fields(probes.get(i).content).stream()
              .filter(field -> field.name().equals(pair.ours))
              .toList();
      String theirs = rows.get(i).get(pair.theirs);
      softly
          .assertThat(ours.get(0).number().isPresent() ? numbers(theirs) : List.of(theirs))
          .as("%s in %s", pair, probes.get(i).content)
          .isEqualTo(
              ours.stream()
                  .map(
                      field ->
                          field.number().isPresent()
                              ? "" + field.number().getAsInt()
                              : field.meaning())
                  .toList());
    }
    softly.assertAll();
  }

  @ParameterizedTest
  @CsvSource({"m3ua_isup.cap, 470", "yate-libss7.pcap, 66"})
  void capturedMessagesKeepTheirOctetsAndCanBeRebuiltFromTypedValues(String file, int count)
      throws Exception {
    String captures = System.getProperty("captures", "");
    assertThat(captures).as("-Dcaptures=DIR").isNotEmpty();
    IsupCodec codec = new IsupCodec(Dialect.ITU);
    List<Octets> captured = new Tshark(folder).messagesIn(Path.of(captures, file));

    assertThat(captured).hasSize(count);
    for (Octets octets : captured) {
      CircuitMessage decoded = codec.decode(octets.toByteArray()).orElseThrow();
      assertThat(Octets.copyOf(codec.encode(decoded))).isEqualTo(octets);
      assertThat(rebuild(decoded.message())).isEqualTo(decoded.message());
    }
  }

  private static IsupMessage rebuild(IsupMessage message) {
    IsupMessage rebuilt = IsupMessage.of(message.type());
    for (RawParameter raw : message.parameters()) {
      rebuilt =
          rebuilt.adding(
              Dialect.ITU
                  .parameter(message.type(), raw.code())
                  .map(key -> rebuild(key, raw))
                  .orElse(raw));
    }
    return rebuilt;
  }

  private static <T> RawParameter rebuild(Parameter<T> key, RawParameter raw) {
    return key.encode(key.decode(raw.octets()).orElseThrow());
  }

  private static Stream<Probe> probes(Pair pair) {
    Octets sample = Sample.of(pair.key).encoded().octets();
    Stream<Octets> varied =
        IntStream.range(0, pair.width == 0 ? 0 : pair.width + 1)
            .mapToObj(bit -> pair.key.withField(sample, pair.ours, (1 << bit) >> 1));
    return Stream.concat(Stream.of(sample), varied).map(content -> new Probe(pair, content));
  }

  /**
   * tshark prints numbers in decimal or hex, and flags as digits or words, depending on its
   * version.
   */
  private static List<String> numbers(String values) {
    return Stream.of(values.replace("True", "1").replace("False", "0").split(","))
        .map(value -> value.startsWith("0x") ? Integer.decode(value).toString() : value)
        .toList();
  }

  private static List<Pair> pairs() throws IOException {
    try (var in = CodecInterop.class.getResourceAsStream("tshark-fields.txt")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(line -> line.split(" +"))
          .map(
              row ->
                  new Pair(
                      Parameters.named(row[0]).orElseThrow(),
                      row[1],
                      Integer.parseInt(row[2]),
                      row[3]))
          .toList();
    }
  }
}
