package org.isupgw.config;

import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.config.NodeConfig.NetworkIndicator;
import org.isupgw.isup.PointCode;

/**
 * Reads {@code node}. What other sections are checked against is kept even if the rest is wrong.
 */
record NodeSection(Optional<NetworkConfig> network, Optional<NodeConfig> config) {
  private static final Parser<String> COUNTRY_CODE =
      Parsers.matching("\\+?[1-9][0-9]{0,2}", "a country code", "give its 1 to 3 digits, as in 49");
  private static final Parser<String> NATIONAL_PREFIX =
      Parsers.matching("[0-9]{0,4}", "a dialling prefix", "give up to 4 digits, or \"\" for none");
  private static final Parser<String> INTERNATIONAL_PREFIX =
      Parsers.matching("[0-9]{1,6}", "a dialling prefix", "give up to 6 digits, as in 00");
  private static final Parser<String> EMERGENCY_NUMBER =
      Parsers.matching("[0-9]{2,8}", "a short number", "give 2 to 8 digits, as in 112");

  static NodeSection read(Section node) {
    Optional<PointCode> pointCode = node.required("pointCode", "100").as(Parsers::pointCode);
    Optional<String> country = node.required("countryCode", "49").as(COUNTRY_CODE);
    Optional<String> name = node.optional("name").as(Parsers::name);
    NetworkIndicator indicator = networkIndicator(node).orElse(NetworkIndicator.NATIONAL);
    Optional<NetworkConfig> network =
        pointCode.map(own -> new NetworkConfig(NetworkConfig.DEFAULT, own, indicator));
    String national = node.optional("nationalPrefix").or("0", NATIONAL_PREFIX);
    String international = node.optional("internationalPrefix").or("00", INTERNATIONAL_PREFIX);
    if (national.equals(international)) {
      node.optional("internationalPrefix").error("it equals nationalPrefix", "let the two differ");
    }
    Value given = node.optional("emergencyNumber");
    String emergency = given.or("112", EMERGENCY_NUMBER);
    if (given.isPresent()
        && Stream.of(national, international)
            .anyMatch(
                p -> !p.isEmpty() && emergency.length() > p.length() && emergency.startsWith(p))) {
      given.error("it begins with a dialling prefix", "give the short number, as in 112");
    }
    ZoneId zone = node.optional("timeZone").or(ZoneId.of("UTC"), NodeSection::timeZone);
    if (pointCode.isEmpty() || country.isEmpty()) {
      return new NodeSection(network, Optional.empty());
    }
    return new NodeSection(
        network,
        Optional.of(
            new NodeConfig(
                name.orElse("pc" + pointCode.get().value()),
                pointCode.get(),
                indicator,
                country.get().replace("+", ""),
                national,
                international,
                emergency,
                zone)));
  }

  /** An abbreviation or an offset would not say when the clocks change. */
  private static ZoneId timeZone(String text) throws BadValue {
    List<String> zones =
        ZoneId.getAvailableZoneIds().stream()
            .filter(id -> id.contains("/") || id.equals("UTC"))
            .sorted()
            .toList();
    return zones.stream()
        .filter(text.replace(' ', '_')::equalsIgnoreCase)
        .findFirst()
        .map(ZoneId::of)
        .orElseThrow(
            () ->
                BadValue.isNot(
                    text,
                    "a time zone",
                    Spelling.nearest(text, zones)
                        .map(zone -> "write " + zone)
                        .orElse("name a region and its city, as in Europe/Berlin, or UTC")));
  }

  /** Empty if it is wrong. */
  static Optional<NetworkIndicator> networkIndicator(Section entry) {
    Value given = entry.optional("networkIndicator");
    return given.isPresent()
        ? given.as(Parsers.choice(NetworkIndicator.class))
        : Optional.of(NetworkIndicator.NATIONAL);
  }
}
