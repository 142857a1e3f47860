package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Runs tshark, as a reader of ISUP that shares nothing with ours. */
record Tshark(Path folder) {
  /** Makes link type 147, the first for private use, mean ISUP from the CIC on. */
  private static final String ISUP_LINK =
      "uat:user_dlts:\"User 0 (DLT=147)\",\"isup\",\"0\",\"\",\"0\",\"\"";

  /** For each message, the named fields; the values of a repeated one are joined by commas. */
  List<Map<String, String>> read(List<IsupMessage> messages, List<String> fields) throws Exception {
    IsupCodec codec = new IsupCodec(Dialect.ITU);
    Path dump =
        Files.write(
            folder.resolve("messages.txt"),
            messages.stream()
                .map(
                    message ->
                        "0000 "
                            + HexFormat.ofDelimiter(" ")
                                .formatHex(
                                    codec.encode(new CircuitMessage(new Cic(0x123), message))))
                .toList());
    Path capture = folder.resolve("messages.pcap");
    Programs.run(
        folder, List.of("text2pcap", "-q", "-l", "147", dump.toString(), capture.toString()));
    List<String> command =
        new ArrayList<>(
            List.of("tshark", "-n", "-r", capture.toString(), "-o", ISUP_LINK, "-T", "fields"));
    fields.forEach(field -> command.addAll(List.of("-e", field)));
    List<Map<String, String>> rows = new ArrayList<>();
    for (String line : Programs.run(folder, command).lines().toList()) {
      String[] values = line.split("\t", -1);
      rows.add(
          IntStream.range(0, values.length)
              .boxed()
              .collect(Collectors.toMap(fields::get, i -> values[i])));
    }
    assertThat(rows).hasSameSizeAs(messages);
    return rows;
  }

  /** The octets of each ISUP message that M3UA or M2PA carries in a capture. */
  List<Octets> messagesIn(Path capture) throws Exception {
    String json =
        Programs.run(
            folder,
            List.of(
                "tshark",
                "-n",
                "-r",
                capture.toString(),
                "-Y",
                "isup && !sip",
                "-T",
                "json",
                "-x",
                "-j",
                "isup"));
    return Pattern.compile("\"isup_raw\": \\[\\s*\"(\\p{XDigit}+)\"")
        .matcher(json)
        .results()
        .map(match -> Octets.parse(match.group(1)))
        .toList();
  }
}
