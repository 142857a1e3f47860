package org.isupgw.config;

import java.util.Locale;
import java.util.regex.Pattern;
import org.isupgw.config.Channels.Channel;

/** A pattern that gives each circuit its endpoint name. */
record Endpoints(String pattern) {
  /** For the built-in gateway, which goes by span and timeslot. */
  static final Endpoints LABELS = new Endpoints("{span}/{timeslot}");

  private static final Pattern PLACEHOLDER = Pattern.compile("(?i)\\{(span|timeslot|cic|cic:x)}");

  /** Printable ASCII, without the wildcards, on both sides of one @ (RFC 3435 2.1.1, 2.1.2). */
  private static final Pattern MGCP_NAME =
      Pattern.compile("[!-~&&[^@*$]]{1,255}@[!-~&&[^@*$]]{1,255}");

  static Endpoints any(String text) throws BadValue {
    Endpoints endpoints = new Endpoints(text);
    if (text.length() > 512 || endpoints.sample().matches("(?s).*[{}].*")) {
      throw BadValue.isNot(
          text, "an endpoint pattern", "in braces, use only {span}, {timeslot}, {cic} or {cic:x}");
    }
    return endpoints;
  }

  static Endpoints mgcp(String text) throws BadValue {
    Endpoints endpoints = any(text);
    if (!MGCP_NAME.matcher(endpoints.sample()).matches()) {
      throw BadValue.isNot(
          text,
          "the name of single MGCP endpoints",
          "write name@gateway, without spaces or wildcards, as in \"ds/e1-{span}/{timeslot}@mg1\"");
    }
    return endpoints;
  }

  String sample() {
    return of(new Channel(0, 0, 0));
  }

  boolean namesTimeslots() {
    return pattern.toLowerCase(Locale.ROOT).contains("{timeslot}");
  }

  String of(Channel channel) {
    return PLACEHOLDER
        .matcher(pattern)
        .replaceAll(
            found ->
                switch (found.group(1).toLowerCase(Locale.ROOT)) {
                  case "span" -> Integer.toString(channel.span());
                  case "timeslot" -> Integer.toString(channel.timeslot());
                  case "cic:x" -> Integer.toHexString(channel.cic());
                  default -> Integer.toString(channel.cic());
                });
  }
}
