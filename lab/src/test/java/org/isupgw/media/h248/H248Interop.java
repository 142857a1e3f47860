package org.isupgw.media.h248;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.h248.Bench.ONE;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.isupgw.capture.CaptureWriter;
import org.isupgw.lab.FreePorts;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.ControlTap;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What we send against Erlang's megaco and tshark; what we read against a capture; and SCTP. */
class H248Interop {
  private static final String DECODE =
      """
      #!/usr/bin/env escript
      main(Files) -> [io:format("~s~n", [verdict(file:read_file(F))]) || F <- Files].
      verdict({ok, Text}) ->
        case megaco_pretty_text_encoder:decode_message([], dynamic, Text) of
          {ok, _} -> "ok";
          Error -> io_lib:format("~0P in ~0p", [Error, 12, Text])
        end.
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void megacoAndTsharkAcceptAllThatWeSend(int version) throws Exception {
    List<String> messages = everyKind(version);
    List<String> command =
        new ArrayList<>(
            List.of("escript", Files.writeString(folder.resolve("decode"), DECODE).toString()));
    Path capture = folder.resolve("h248.pcap");
    try (CaptureWriter writer = CaptureWriter.create(capture)) {
      for (String message : messages) {
        command.add(
            Files.writeString(folder.resolve("m" + command.size()), message, ISO_8859_1)
                .toString());
        writer.udp(
            Instant.EPOCH,
            new CaptureWriter.Flow(FreePorts.loopback(2946), Bench.ADDRESS),
            message.getBytes(ISO_8859_1));
      }
    }
    assertThat(run(command)).containsOnly("ok").hasSameSizeAs(messages);
    assertThat(
            tshark(
                capture,
                "_ws.malformed||_ws.expert.severity>=warning",
                "frame.number",
                "_ws.expert.message"))
        .isEmpty();
    assertThat(tshark(capture, "megaco", "megaco.transid"))
        .isEqualTo(messages.stream().map(text -> id(text.getBytes(ISO_8859_1))).toList());
  }

  @Test
  void everyMessageOfTheSampleCaptureParsesAsInTshark() throws Exception {
    List<String> rows =
        tshark(
            Path.of(System.getProperty("captures"), "ApplyMegacoInFilter.pcap"),
            "megaco",
            "udp.payload",
            "megaco.transid");
    assertThat(rows).hasSize(162);
    for (String row : rows) {
      String[] fields = row.split("\t", -1);
      assertThat(id(HexFormat.of().parseHex(fields[0]))).isEqualTo(fields[1]);
    }
  }

  @Test
  void aGatewayRegistersOverKernelSctp() throws Exception {
    assertThat(
            run(
                List.of(
                    Path.of(System.getProperty("isupgw.root"), "tools", "with-sctp").toString(),
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    System.getProperty("java.class.path"),
                    "org.isupgw.lab.media.H248StreamsTest")))
        .contains("done: SCTP");
  }

  private static List<String> everyKind(int version) {
    Bench bench = new Bench(version, true).started();
    bench.serviceChange("ROOT", "MT=RS,V=" + version);
    bench.events();
    MediaConnection call = bench.call(ONE);
    List<MediaSettings> changes = new ArrayList<>();
    Stream.of(Direction.values())
        .forEach(direction -> changes.add(Bench.talking(Codec.CLEARMODE, direction)));
    Stream.of(Signal.Tone.values()).forEach(tone -> changes.add(Bench.OFFER.withSignal(tone)));
    Stream.of("17", "no such number")
        .forEach(name -> changes.add(Bench.OFFER.withSignal(new Signal.Announcement(name))));
    changes.add(InteractionTest.prompt("pin", 0));
    Media ulaw = Bench.talking(Codec.PCMU, Direction.SENDRECV).remote();
    changes.add(new MediaSettings(Direction.SENDRECV, Bench.OFFER.codecs(), ulaw));
    changes.add(KeysTest.RELAYING);
    changes.add(Bench.fax());
    for (MediaSettings change : changes) {
      call.modify(change);
      if (change.signal() != null) {
        call.press(Key.of('#'));
        call.press(new Key(5, Duration.ofMillis(500)));
      }
      bench.pass(1000);
    }
    MediaConnection resource =
        bench.controller.openResource(InteractionTest.prompt("pin", 0), bench);
    bench.pass(0);
    resource.close();
    List<ContinuityTest> tests =
        List.of(
            bench.controller.test("e1/0/2", null, ControlTap.NONE),
            bench.controller.test("e1/1/1", () -> {}, ControlTap.NONE));
    bench.pass(0);
    tests.forEach(ContinuityTest::close);
    call.close();
    bench.model.refuse(command -> command.value().equals("$"), 510);
    bench.controller.open(ONE, Bench.OFFER, bench);
    Stream.of(
            "T=21{C=-{SC=ROOT{SV{MT=DC,V=%d}}}}".formatted(version),
            "T=22{C=-{W-SC=e1/9/*{SV{MT=FO}}}}",
            "T=23{C=1{N=e1/0/1{OE=1{a/b}}}}",
            "T=24{C=1{A=a}}",
            "T=25{x}",
            "T=26{C=1{SC=a}}",
            "T=27{C=",
            "P=28{IA,C=-{AV=ROOT}}")
        .forEach(text -> bench.receive("!/" + version + " gw " + text));
    bench.receive("!/9 gw T=29{C=1{N=a}}");
    assertThat(String.join("", bench.sent))
        .contains("Subtract = *", "Statistics", "udptl", "an/apf", "ct/ct", "ct/rsp", "Ack", "406")
        .contains("dg/do", "cg/rt {KeepActive}", "Duration = 50")
        .contains("dd/do {KeepActive}", "AuditValue = * {Audit {Events}}", "{Add = $ {");
    return bench.sent;
  }

  private static String id(byte[] octets) {
    H248Message message = H248Parser.parse(octets);
    assertThat(message.fault()).as(new String(octets, ISO_8859_1)).isNull();
    Item part = message.parts().get(0);
    return part.is(Token.RESPONSE_ACK) ? part.items().get(0).name() : part.value();
  }

  private List<String> tshark(Path file, String filter, String... fields) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                "tshark", "-n", "-r", file.toString(), "-Y", filter, "-Tfields", "-Eoccurrence=f"));
    Stream.of(fields).forEach(field -> command.add("-e" + field));
    return run(command);
  }

  private List<String> run(List<String> command) throws Exception {
    Path errors = folder.resolve("errors");
    Process process = new ProcessBuilder(command).redirectError(errors.toFile()).start();
    String output = new String(process.getInputStream().readAllBytes(), ISO_8859_1);
    assertThat(process.waitFor()).as("%s%s", output, Files.readString(errors, ISO_8859_1)).isZero();
    return output.lines().toList();
  }
}
