package org.isupgw.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.yaml.snakeyaml.nodes.ScalarNode;

/** Reads the headers that a SIP peer is sent, and those of its own that are recorded. */
final class HeaderKeys {
  private static final int MOST = 16;
  private static final int MOST_CHARACTERS = 4096;

  /** A token (RFC 3261 25.1). */
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9.!%*_+`'~-]{1,64}");

  private static final Pattern CREDENTIALS =
      Pattern.compile("(?i)(Proxy-|WWW-)?(Authorization|Authenticate|Authentication-Info)");

  /** The compact forms in IANA's registry. */
  private static final Map<String, String> LONG_NAMES =
      Map.ofEntries(
          Map.entry("a", "Accept-Contact"),
          Map.entry("b", "Referred-By"),
          Map.entry("c", "Content-Type"),
          Map.entry("d", "Request-Disposition"),
          Map.entry("e", "Content-Encoding"),
          Map.entry("f", "From"),
          Map.entry("i", "Call-ID"),
          Map.entry("j", "Reject-Contact"),
          Map.entry("k", "Supported"),
          Map.entry("l", "Content-Length"),
          Map.entry("m", "Contact"),
          Map.entry("o", "Event"),
          Map.entry("r", "Refer-To"),
          Map.entry("s", "Subject"),
          Map.entry("t", "To"),
          Map.entry("u", "Allow-Events"),
          Map.entry("v", "Via"),
          Map.entry("x", "Session-Expires"),
          Map.entry("y", "Identity"));

  /** The headers that SIP itself depends on, each with the mend. */
  private static final Map<String, String> OWNED = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** Those that the mappings write for some calls. */
  private static final Pattern MAPPED =
      Pattern.compile(
          "(?i)P-Asserted-Identity|Privacy|History-Info|Diversion|User-to-User|Resource-Priority"
              + "|Accept-Language|P-Early-Media|P-Charging-Vector|P-Access-Network-Info");

  static {
    own("set its host with the key domain, and its number with rewriting", "From", "To");
    own("set its host with the key advertise", "Via", "Contact");
    own("name the next hop with the key proxy", "Route", "Record-Route");
    own("give a user and a password with the key auth", "Authorization", "Proxy-Authorization");
    own("use the key sessionTimer", "Session-Expires", "Min-SE");
    own(
        "use the keys prack, preconditions and sessionTimer",
        "Supported",
        "Require",
        "Proxy-Require",
        "RSeq",
        "RAck");
    own(
        "remove it",
        "Call-ID",
        "CSeq",
        "Max-Forwards",
        "Allow",
        "Accept",
        "MIME-Version",
        "Content-Type",
        "Content-Length",
        "Content-Encoding",
        "Content-Disposition",
        "Content-Transfer-Encoding");
  }

  private HeaderKeys() {}

  static List<AddedHeader> added(Value value) {
    Section keys = value.section();
    List<AddedHeader> headers = new ArrayList<>();
    for (String name : keys.keys()) {
      Value texts = keys.datum(name);
      if (mayAdd(name, texts)) {
        texts.items().forEach(text -> header(longName(name), text).ifPresent(headers::add));
      }
    }
    int characters =
        headers.stream()
            .flatMap(header -> Stream.concat(Stream.of(header.name()), header.texts().stream()))
            .mapToInt(String::length)
            .sum();
    int placeholders = headers.stream().mapToInt(header -> header.placeholders().size()).sum();
    if (headers.size() > MOST || characters > MOST_CHARACTERS || placeholders > 4 * MOST) {
      value.error(
          "these headers are too many or too long",
          "keep to %s headers, with %s characters and %s placeholders in all"
              .formatted(MOST, MOST_CHARACTERS, 4 * MOST));
    }
    return headers;
  }

  static List<String> recorded(Value value) {
    Map<String, String> seen = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    List<String> names =
        value.list(HeaderKeys::recordable).stream()
            .filter(name -> seen.putIfAbsent(name, name) == null)
            .toList();
    if (names.size() > MOST) {
      value.error("these are too many headers", "keep to " + MOST);
    }
    return names;
  }

  static boolean isOwned(String name) {
    return OWNED.containsKey(longName(name));
  }

  private static String longName(String name) {
    return name.length() == 1 ? LONG_NAMES.getOrDefault(name.toLowerCase(Locale.ROOT), name) : name;
  }

  private static Optional<AddedHeader> header(String name, Value text) {
    Optional<String> meant =
        text.node() instanceof ScalarNode scalar
            ? AddedHeader.asVariable(scalar.getValue())
            : Optional.empty();
    if (meant.isPresent()) {
      text.error(
          "$" + meant.get() + " would be an environment variable",
          "for the value from the call, write " + meant.get() + " without the $");
      return Optional.empty();
    }
    return text.as(written -> AddedHeader.parse(name, written));
  }

  private static boolean mayAdd(String name, Value texts) {
    Optional<String> mend = Optional.ofNullable(OWNED.get(longName(name)));
    if (!NAME.matcher(name).matches()) {
      texts.error(
          "this is not the name of a header",
          "use up to 64 letters, digits and hyphens, with a space after the colon");
    } else if (mend.isPresent()) {
      texts.error("isupgw writes " + longName(name) + " itself", mend.get());
    } else if (texts.items().isEmpty()) {
      texts.error("the header has no text", "give it one, in quotes, or remove it");
    } else {
      if (MAPPED.matcher(name).matches()) {
        texts
            .place()
            .warn(
                "isupgw writes " + name + " for some calls, and those do not get this one",
                "keep it only if it is meant for the other calls");
      }
      return true;
    }
    return false;
  }

  private static String recordable(String text) throws BadValue {
    String name = text.replaceFirst(":$", "");
    if (!NAME.matcher(name).matches() || name.contains("*")) {
      throw BadValue.isNot(text, "the name of a header", "list whole names, as in [X-Account]");
    } else if (CREDENTIALS.matcher(name).matches()) {
      throw new BadValue(name + " holds credentials, which are never recorded", "remove it");
    }
    return longName(name);
  }

  private static void own(String mend, String... names) {
    Stream.of(names).forEach(name -> OWNED.put(name, mend));
  }
}
