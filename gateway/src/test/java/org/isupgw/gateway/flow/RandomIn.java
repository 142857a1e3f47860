package org.isupgw.gateway.flow;

import java.util.List;

/** The {@code in} section of a {@link RandomConfig}. Its triggers are +49800 to +49804. */
final class RandomIn {
  private static final String TEMPLATE =
      """

      in:
        scps: [{name: scp1, pointCode: 500, ssn: 241, routesOf: %s, dialoguePortion: %s}]
        triggers:
          - {prefix: "+49800", serviceKey: 10, scp: scp1, %s}
          - {prefix: "+49801", serviceKey: 11, table: freephone, %s}
          - {prefix: "+49802", serviceKey: 12, scp: scp1, digits: 6, %s}
          - {prefix: "+49803", serviceKey: 13, scp: scp1, assist: true, %s}
          - {prefix: "+49804", serviceKey: 14, scp: scp1, detectionPoint: 12, %s}
        tables:
          freephone:
            - {number: "+498010123456", to: ["+4950123456", "+4990", "+4930123456"], noAnswer: 2s}
            - {prefix: "+4980101", to: ["+497012", "+494012"], tryNextOn: [busy, failure]}
      """;

  private final Weather weather;
  private final String routesOf;
  private final boolean dialoguePortion;

  RandomIn(Weather weather) {
    this.weather = weather;
    // A reload may rename any neighbour but this one.
    routesOf = weather.reloads ? "core" : weather.oneOf(List.of("core", "east"));
    dialoguePortion = weather.chance(70);
  }

  /** That of the trigger whose prefix ends in this digit. */
  static int serviceKey(int lastDigit) {
    return 10 + lastDigit;
  }

  /** The SCP stays as it is, since {@link RandomScp} has one address. */
  String yaml() {
    String early = "detectionPoint: " + weather.oneOf(List.of(2, 3)) + ", " + trigger();
    return TEMPLATE.formatted(
            routesOf, dialoguePortion, trigger(), trigger(), early, trigger(), trigger())
        + (weather.chance(40) ? "  detectionPoints: {5: [17, 16, 8], 6: [9, 14, 19]}\n" : "");
  }

  private String trigger() {
    return String.join(
        ", ",
        key("guard", "2s", "10s"),
        key("default", "continue", "{release: 41}"),
        "interactions: {" + key("diversion", "allowed", "not-allowed"),
        key("offering", "allowed", "not-allowed"),
        key("conferenceAtDestination", "accept", "reject"),
        key("conferenceAtOrigin", "accept", "reject"),
        key("suspend", "0s", "4s", "t6"),
        key("bothway", "required", "not-required"),
        key("connectedNumber", "called-in-number", "pass", "restrict"),
        key("diversionNotification", "pass", "suppress"),
        key("transferNotification", "pass", "suppress") + "}");
  }

  private String key(String name, String... values) {
    return name + ": " + weather.oneOf(List.of(values));
  }
}
