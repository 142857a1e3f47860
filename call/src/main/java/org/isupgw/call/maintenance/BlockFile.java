package org.isupgw.call.maintenance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.isupgw.config.NetworkConfig;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.config.NodeConfig.NetworkIndicator;
import org.isupgw.isup.Cic;
import org.isupgw.isup.PointCode;

/**
 * The text of the stored blocks. Format 1 is a heading, a line such as {@code 200 1-15,17} for each
 * exchange of the default network, and a line with the CRC-32 of all before it. In format 2 a line
 * goes on with the network, as in {@code 200 1-15,17 4100 0 abroad}.
 */
final class BlockFile {
  private static final String HEADING = "isupgw blocked circuits, format ";
  private static final Pattern FIRST_LINE = Pattern.compile(HEADING + "([0-9]{1,9})\n");

  private BlockFile() {}

  /**
   * Throws an IllegalArgumentException that says what is wrong.
   *
   * @param home the network of the lines that name none
   */
  static Map<Destination, Set<Cic>> parse(String text, NetworkConfig home) {
    Matcher heading = FIRST_LINE.matcher(text);
    if (heading.lookingAt() && !List.of("1", "2").contains(heading.group(1))) {
      throw new IllegalArgumentException(
          "it has format " + heading.group(1) + ", which this version of isupgw does not know");
    }
    String body = text.substring(0, text.lastIndexOf('\n', text.length() - 2) + 1);
    if (!heading.lookingAt() || !text.equals(withChecksum(body))) {
      throw new IllegalArgumentException("it is damaged");
    }
    Map<Destination, Set<Cic>> blocked = new HashMap<>();
    for (String line : body.lines().skip(1).toList()) {
      List<String> fields = List.of(line.split(" ", 3));
      if (fields.size() < 2) {
        throw new IllegalArgumentException("a line has no CICs");
      }
      NetworkConfig network = fields.size() == 2 ? home : network(fields.get(2));
      blocked.put(
          network.destination(PointCode.parse(fields.get(0))),
          Set.copyOf(CicRanges.parse(fields.get(1))));
    }
    return blocked;
  }

  /** Without networks it is of format 1, which earlier releases can read. */
  static String format(Map<Destination, Set<Cic>> blocked, boolean withNetworks) {
    String lines =
        blocked.entrySet().stream()
            .map(
                each ->
                    each.getKey().pointCode().value()
                        + " "
                        + CicRanges.format(each.getValue())
                        + (withNetworks ? " " + text(each.getKey().network()) : "")
                        + "\n")
            .sorted()
            .collect(Collectors.joining());
    return withChecksum(HEADING + (withNetworks ? 2 : 1) + "\n" + lines);
  }

  /** Our point code, the network indicator and the name. */
  static String text(NetworkConfig network) {
    int indicator = network.networkIndicator().code();
    return network.pointCode().value() + " " + indicator + " " + network.name();
  }

  static NetworkConfig network(String text) {
    List<String> fields = List.of(text.split(" ", 3));
    NetworkIndicator indicator =
        Stream.of(NetworkIndicator.values())
            .filter(it -> fields.size() == 3 && fields.get(1).equals(String.valueOf(it.code())))
            .findFirst()
            .orElseThrow(() -> new IllegalArgumentException("a network cannot be read"));
    return new NetworkConfig(fields.get(2), PointCode.parse(fields.get(0)), indicator);
  }

  private static String withChecksum(String body) {
    CRC32 crc = new CRC32();
    crc.update(body.getBytes(UTF_8));
    return body + "crc32 %08x".formatted(crc.getValue()) + "\n";
  }
}
