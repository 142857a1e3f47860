package org.isupgw.media.h248;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.isupgw.media.control.NamePattern;

/**
 * A ServiceChange command of the gateway (RFC 3525 7.2.8).
 *
 * @param names terminations, in lower case, in which "*" stands for any characters
 * @param version the newest that both sides have (11.3)
 * @param port where the gateway wants its requests, or 0
 */
record ServiceChange(
    List<String> names, String method, String reason, Duration delay, int version, int port) {
  /** In seconds: the most that the UINT32 of a ServiceChangeDelay holds. */
  private static final long MAX_DELAY = 0xFFFF_FFFFL;

  private static final Pattern PORT = Pattern.compile("(?:.*[\\]>]:)?([0-9]{1,5})");
  private static final Pattern LIST = Pattern.compile("[\\[\\],\\s]+");

  static ServiceChange of(Item command, int messageVersion) {
    long offered = command.find(Token.VERSION).map(Item::number).orElse(-1L);
    Matcher address = PORT.matcher(command.valueOf(Token.SERVICE_CHANGE_ADDRESS));
    int port = address.matches() ? Integer.parseInt(address.group(1)) : 0;
    return new ServiceChange(
        LIST.splitAsStream(command.value().toLowerCase(Locale.ROOT))
            .filter(name -> !name.isEmpty())
            .toList(),
        command.valueOf(Token.METHOD),
        Item.printable(command.valueOf(Token.REASON)),
        Duration.ofSeconds(
            Math.min(
                MAX_DELAY, Math.max(0, command.find(Token.DELAY).map(Item::number).orElse(0L)))),
        (int) Math.min(offered < 1 ? messageVersion : offered, H248Transactions.NEWEST_VERSION),
        port > 65_535 ? 0 : port);
  }

  boolean is(Token wanted) {
    return wanted.matches(method);
  }

  boolean isForRoot() {
    return names.contains("root");
  }

  boolean registers() {
    return isForRoot()
        && (is(Token.RESTART)
            || is(Token.FAILOVER)
            || is(Token.DISCONNECTED)
            || is(Token.HAND_OFF));
  }

  String describe() {
    return ("ServiceChange " + Item.printable(method) + " " + reason).trim();
  }

  /** The terminations that it is about. */
  NamePattern pattern() {
    if (isForRoot()) {
      return new NamePattern(List.of(), List.of(""), termination -> true);
    }
    Set<String> whole = names.stream().filter(n -> !n.contains("*")).collect(Collectors.toSet());
    List<String> wildcards = names.stream().filter(name -> name.contains("*")).toList();
    return new NamePattern(
        List.copyOf(whole),
        wildcards.stream().map(name -> name.substring(0, name.indexOf('*'))).toList(),
        termination ->
            whole.contains(termination)
                || wildcards.stream().anyMatch(name -> matches(name, termination)));
  }

  private static boolean matches(String wildcard, String name) {
    String[] pieces = wildcard.split("\\*", -1);
    int at = name.startsWith(pieces[0]) ? pieces[0].length() : -1;
    for (int i = 1; i < pieces.length - 1 && at >= 0; i++) {
      int found = name.indexOf(pieces[i], at);
      at = found < 0 ? -1 : found + pieces[i].length();
    }
    String last = pieces[pieces.length - 1];
    return at >= 0 && name.endsWith(last) && name.length() - last.length() >= at;
  }
}
