package org.isupgw.inap.dialogue;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.ops.ActivityTest;
import org.isupgw.inap.ops.ChargingSamples;
import org.isupgw.inap.ops.CollectedDigits;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.DigitsResponse;
import org.isupgw.inap.ops.InapCodec;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.PlayAnnouncement;
import org.isupgw.inap.ops.PromptAndCollectUserInformation;
import org.isupgw.inap.ops.ResetTimer;
import org.isupgw.inap.ops.Role;
import org.isupgw.inap.ops.Samples;
import org.isupgw.inap.ops.SpecializedResourceReport;
import org.isupgw.isup.Programs;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** tshark, with its default preferences, reads all that either end can send. */
class InapInterop {
  /** Makes link type 147, the first for private use, mean SCCP. */
  private static final String SCCP_LINK =
      "uat:user_dlts:\"User 0 (DLT=147)\",\"sccp\",\"0\",\"\",\"0\",\"\"";

  private static final List<String> COMPLAINTS = List.of("_ws.malformed", "_ws.expert.message");

  @TempDir Path folder;
  private final Pair pair = new Pair();

  /** What is meant, by the index of its message. */
  private final Map<Integer, List<String>> meant = new LinkedHashMap<>();

  @ParameterizedTest(name = "dialogue portion: {0}")
  @ValueSource(booleans = {true, false})
  void readsEveryOperation(boolean portion) throws Exception {
    for (Samples.Sample sample : Samples.all()) {
      Pair.End sender = InapCodec.sender(sample.opcode()) == Role.SSF ? pair.ssf : pair.scf;
      Pair.End receiver = pair.other(sender);
      Operation operation = sample.operation();
      boolean begins = Set.of(0, 16, 32, 41, 42, 43).contains(sample.opcode());
      if (begins) {
        sender.open(portion ? ApplicationContext.begunWith(operation).oid() : null);
      } else {
        beginCall(portion);
        if (sender == pair.ssf) {
          pair.scf.sends(new Continue());
        }
      }
      sender.sends(operation);
      assertThat(receiver.latest().operation()).isEqualTo(operation);
      List<String> fields = new ArrayList<>(sample.fields());
      fields.add("code.local=" + sample.opcode());
      if (begins) {
        fields.add(
            "tcap.application_context_name="
                + (portion ? ApplicationContext.begunWith(operation).oid() : ""));
      }
      means(fields);
      finish(receiver);
    }
    check();
  }

  @ParameterizedTest(name = "dialogue portion: {0}")
  @ValueSource(booleans = {true, false})
  void readsEveryResultErrorAndReject(boolean portion) throws Exception {
    beginCall(portion);
    pair.scf.sends(PromptAndCollectUserInformation.of(CollectedDigits.of(1, 4), null));
    pair.ssf.latest().result(new DigitsResponse("12#"));
    answered("returnResult_element=1", "present=1", "code.local=48", "digitsResponse=20210c");
    pair.scf.sends(new ActivityTest());
    pair.ssf.latest().result();
    answered("returnResult_element=1", "present=2");
    pair.scf.sends(PlayAnnouncement.of(InformationToSend.Inband.of(1)));
    pair.ssf.conversation.invokeLinked(pair.ssf.latest(), new SpecializedResourceReport());
    answered("code.local=49", "present=2,3");
    for (InapError error : InapError.values()) {
      pair.scf.sends(new ResetTimer(Duration.ZERO));
      pair.ssf.latest().error(error);
      answered("returnError_element=1", "code.local=" + error.code(), parameter(error));
    }
    pair.scf.sends(InitialDP.of(1));
    means(List.of("reject_element=1", "invoke=1"));
    finish(pair.scf);
    check();
  }

  /** In a dialogue of CAP, tshark also reads what our octet strings hold. */
  @ParameterizedTest
  @CsvSource({
    "0, 0.4.0.0.1.0.50.1, maxCallPeriodDuration=600 tone=1",
    "1, 0.4.0.0.1.21.3.4, maxCallPeriodDuration=600 releaseIfdurationExceeded=1 tariffSwitchInterval=25",
    "2, 0.4.0.0.1.23.3.4, maxCallPeriodDuration=600 warningPeriod=10",
    "3, 0.4.0.0.1.23.3.4, timeIfNoTariffSwitch=600 legActive=0 callLegReleasedAtTcpExpiry_element=1",
    "4, 0.4.0.0.1.23.3.4, timeSinceTariffSwitch=400 tariffSwitchInterval=200 receivingSideID=02"
  })
  void readsOurChargingCodingAsCamel(int index, String context, String fields) throws Exception {
    Samples.Sample sample = ChargingSamples.all().get(index);
    pair.ssf.open(Oid.parse(context));
    pair.ssf.sends(InitialDP.of(1));
    pair.scf.sends(new Continue());
    (InapCodec.sender(sample.opcode()) == Role.SSF ? pair.ssf : pair.scf).sends(sample.operation());
    means(Stream.of(fields.split(" ", -1)).map(field -> "camel." + field).toList());
    check();
  }

  private static String parameter(InapError error) {
    return switch (error.code()) {
      case 1 -> "problem=0";
      case 10 -> "PAR_requestedInfoError=" + error.parameter();
      case 11 -> "UnavailableNetworkResource=" + error.parameter();
      case 12 -> "PAR_taskRefused=" + error.parameter();
      default -> "parameter_element=";
    };
  }

  private void beginCall(boolean portion) {
    pair.ssf.open(portion ? ApplicationContext.SSP_TO_SCP.oid() : null);
    pair.ssf.sends(InitialDP.of(1));
  }

  private void finish(Pair.End end) {
    end.conversation.end();
    pair.settle();
  }

  private void answered(String... fields) {
    pair.ssf.flush();
    means(List.of(fields));
  }

  private void means(List<String> fields) {
    meant.put(
        pair.wire.size() - 1,
        fields.stream()
            .map(field -> field.matches("(camel|e164|isup|tcap)\\..*") ? field : "inap." + field)
            .toList());
  }

  private void check() throws Exception {
    List<String> names =
        Stream.concat(
                COMPLAINTS.stream(),
                meant.values().stream().flatMap(List::stream).map(InapInterop::name))
            .distinct()
            .toList();
    List<List<String>> rows = tshark(names);
    assertThat(rows).hasSameSizeAs(pair.wire);
    SoftAssertions softly = new SoftAssertions();
    for (int i = 0; i < rows.size(); i++) {
      List<String> row = rows.get(i);
      String label = Transcript.of(pair.wire.get(i)).label() + " " + pair.wire.get(i);
      List<String> fields = meant.getOrDefault(i, List.of());
      softly.assertThat(row.subList(0, COMPLAINTS.size())).as(label).containsOnly("");
      softly
          .assertThat(
              fields.stream()
                  .map(field -> name(field) + "=" + row.get(names.indexOf(name(field))))
                  .toList())
          .as(label)
          .isEqualTo(fields);
    }
    softly.assertAll();
  }

  private static String name(String field) {
    return field.substring(0, field.indexOf('='));
  }

  private List<List<String>> tshark(List<String> names) throws Exception {
    Path dump = folder.resolve("dump.txt");
    String pcap = folder.resolve("inap.pcap").toString();
    Files.write(
        dump,
        pair.wire.stream()
            .map(octets -> "0000 " + HexFormat.ofDelimiter(" ").formatHex(octets.toByteArray()))
            .toList());
    Programs.run(folder, List.of("text2pcap", "-q", "-l", "147", dump.toString(), pcap));
    List<String> command =
        new ArrayList<>(List.of("tshark", "-n", "-r", pcap, "-o", SCCP_LINK, "-T", "fields"));
    names.forEach(name -> command.addAll(List.of("-e", name)));
    return Programs.run(folder, command)
        .lines()
        .map(line -> List.of(line.split("\t", -1)))
        .toList();
  }
}
