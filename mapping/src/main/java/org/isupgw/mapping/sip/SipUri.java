package org.isupgw.mapping.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;

/**
 * The parts of a {@code sip:}, {@code sips:} or {@code tel:} URI.
 *
 * @param scheme in lower case
 * @param user unescaped, without its parameters; the number of a tel URI
 * @param host without brackets; empty in a tel URI
 * @param parameters those of the URI and those of its user part, unescaped, by lower-case name
 */
public record SipUri(
    String scheme, String user, String host, OptionalInt port, Map<String, String> parameters) {
  /** Any text parses; what is not there is empty. */
  public static SipUri parse(String text) {
    int colon = text.indexOf(':');
    String scheme = text.substring(0, Math.max(colon, 0)).trim().toLowerCase(Locale.ROOT);
    String rest = text.substring(colon + 1);
    boolean tel = scheme.equals("tel");
    int at = rest.indexOf('@');
    String userPart = tel ? rest : rest.substring(0, Math.max(at, 0));
    String hostPart = tel ? "" : before('?', rest.substring(at + 1));
    Map<String, String> parameters = new HashMap<>();
    String hostPort = takeParameters(hostPart, parameters);
    String user = unescape(before(':', takeParameters(userPart, parameters)));
    int portAt = hostPort.lastIndexOf(':');
    boolean hasPort = portAt > hostPort.lastIndexOf(']');
    String host =
        (hasPort ? hostPort.substring(0, portAt) : hostPort).replace("[", "").replace("]", "");
    OptionalInt port =
        hasPort
            ? HeaderValue.number(hostPort.substring(portAt + 1)).stream()
                .filter(number -> number > 0 && number <= 0xFFFF)
                .findFirst()
            : OptionalInt.empty();
    return new SipUri(scheme, user, host, port, parameters);
  }

  /** The URI within an address header such as From. */
  public static SipUri ofAddress(String header) {
    return parse(HeaderValue.parse(header).uri());
  }

  public boolean hasKnownScheme() {
    return scheme.equals("sip") || scheme.equals("sips") || scheme.equals("tel");
  }

  private static String takeParameters(String text, Map<String, String> parameters) {
    if (text.indexOf(';') < 0) {
      return text;
    }
    HeaderValue parsed = HeaderValue.parse("-" + text);
    parsed.parameters().forEach((name, value) -> parameters.put(name, unescape(value)));
    return parsed.value().substring(1);
  }

  private static String before(char end, String text) {
    int at = text.indexOf(end);
    return at < 0 ? text : text.substring(0, at);
  }

  /** Text with a broken escape stays as it is. */
  public static String unescape(String text) {
    try {
      return text.indexOf('%') < 0 ? text : URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      return text;
    }
  }
}
