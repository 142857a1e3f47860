package org.isupgw.mapping;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipHeaders;

/**
 * The P-Charging-Vector header (RFC 7315 5.6). Each value is a token, a host or a quoted string, as
 * it is written in the header. It is empty if it is absent, which the id never is.
 */
public record ChargingVector(String id, String generatedAt, String origIoi, String termIoi) {
  private static final String NAME = "P-Charging-Vector";
  private static final int LONGEST = 256;

  /** RFC 3261 25.1. */
  private static final Pattern GEN_VALUE =
      Pattern.compile("[\\w.!%*+`'~-]+|\\[[\\p{XDigit}:.]+]|\"(?:[^\"\\\\]|\\\\[ -~])++\"");

  private static final Pattern HOST =
      Pattern.compile("[\\p{Alnum}.-]{1,253}|\\[[\\p{XDigit}:.]{2,45}]");
  private static final Pattern PORT = Pattern.compile(":[0-9]+$");

  /** One that we begin, as yet without operators. */
  public static ChargingVector made(String id, String ownHostPort) {
    return new ChargingVector(id, host(PORT.matcher(ownHostPort).replaceFirst("")), "", "");
  }

  /** The first in a message that has an id. Its parameters may come in any order. */
  public static Optional<ChargingVector> in(SipHeaders headers) {
    for (SipHeaders.Field field : headers.fields()) {
      if (field.name().equalsIgnoreCase(NAME)) {
        ChargingVector vector = parse(field.value());
        if (!vector.id.isEmpty()) {
          return Optional.of(vector);
        }
      }
    }
    return Optional.empty();
  }

  /** What one of its values says, without the quotes. */
  public static String text(String value) {
    return HeaderValue.parse("x;v=" + value).parameter("v").orElse("");
  }

  /** As the originating operator sends it. */
  public ChargingVector from(String operatorId) {
    return new ChargingVector(id, generatedAt, value(operatorId), termIoi);
  }

  /** As the terminating operator returns it. */
  public ChargingVector to(String operatorId) {
    return new ChargingVector(id, generatedAt, origIoi, value(operatorId));
  }

  public SipHeaders header() {
    return SipHeaders.of(
        NAME,
        "icid-value="
            + id
            + parameter("icid-generated-at", generatedAt)
            + parameter("orig-ioi", origIoi)
            + parameter("term-ioi", termIoi));
  }

  /** A comma ends a value too, since a proxy may have joined two lines. */
  private static ChargingVector parse(String line) {
    Map<String, String> parameters = new HashMap<>();
    for (String item : HeaderValue.split(line, ',')) {
      for (String parameter : HeaderValue.split(item, ';')) {
        String[] parts = parameter.split("=", 2);
        if (parts.length == 2) {
          parameters.putIfAbsent(parts[0].strip().toLowerCase(Locale.ROOT), parts[1].strip());
        }
      }
    }
    return new ChargingVector(
        value(parameters.getOrDefault("icid-value", "")),
        host(text(parameters.getOrDefault("icid-generated-at", ""))),
        value(parameters.getOrDefault("orig-ioi", "")),
        value(parameters.getOrDefault("term-ioi", "")));
  }

  /** Ids in base 64 are often sent without the quotes that they need. */
  private static String value(String written) {
    if (written.isEmpty()
        || written.equals("\"\"")
        || written.length() > LONGEST
        || written.chars().anyMatch(Character::isISOControl)) {
      return "";
    }
    return GEN_VALUE.matcher(written).matches() ? written : HeaderValue.quote(written);
  }

  private static String host(String written) {
    return HOST.matcher(written).matches() ? written : "";
  }

  private static String parameter(String name, String value) {
    return value.isEmpty() ? "" : ";" + name + "=" + value;
  }
}
