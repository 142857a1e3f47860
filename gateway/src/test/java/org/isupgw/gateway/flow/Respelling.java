package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.isupgw.lab.phone.SipMessage;

/** Writes a message in another of the ways that RFC 3261 7.3 and 25.1 allow. */
final class Respelling {
  private static final List<String> LWS =
      List.of(" ", "\t", "  ", "\r\n ", "\r\n\t", " \r\n  \t", "\t\r\n ");
  private static final Set<String> NUMERIC = Set.of("CSeq", "Content-Length", "Max-Forwards");
  private static final Map<String, String> COMPACT =
      Map.of(
          "Via", "v",
          "From", "f",
          "To", "t",
          "Call-ID", "i",
          "Contact", "m",
          "Content-Type", "c",
          "Content-Length", "l");

  private final Random random;

  Respelling(long seed) {
    random = new Random(seed);
  }

  byte[] of(SipMessage message) {
    String whole = message.toString();
    int end = whole.indexOf("\r\n\r\n");
    List<String> lines = whole.substring(0, end).lines().toList();
    StringBuilder out = new StringBuilder(lines.get(0).replace("SIP/2.0", anyCase("SIP/2.0")));
    for (String line : lines.subList(1, lines.size())) {
      String name = line.substring(0, line.indexOf(':'));
      String value = line.substring(name.length() + 1).trim();
      out.append("\r\n")
          .append(anyCase(random.nextBoolean() ? COMPACT.getOrDefault(name, name) : name))
          .append(" \t".substring(random.nextInt(3)))
          .append(':')
          .append(sws())
          .append(NUMERIC.contains(name) ? "0".repeat(random.nextInt(12)) : "")
          .append(name.equals("Call-ID") ? value : spaced(value));
    }
    return out.append(whole.substring(end)).toString().getBytes(ISO_8859_1);
  }

  /** White space is free around each separator that stands outside a URI. */
  private String spaced(String value) {
    StringBuilder out = new StringBuilder();
    boolean inUri = false;
    for (char c : value.replace(";tag=", anyCase(";tag=")).toCharArray()) {
      inUri = c == '<' || (inUri && c != '>');
      if (!inUri && c == ' ') {
        out.append(lws());
      } else if (!inUri && "/:;=,".indexOf(c) >= 0) {
        out.append(sws()).append(c).append(sws());
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }

  private String anyCase(String text) {
    return List.of(text, text.toUpperCase(Locale.ROOT), text.toLowerCase(Locale.ROOT))
        .get(random.nextInt(3));
  }

  private String sws() {
    return random.nextBoolean() ? "" : lws();
  }

  private String lws() {
    return LWS.get(random.nextInt(LWS.size()));
  }
}
