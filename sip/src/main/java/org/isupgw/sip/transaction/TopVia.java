package org.isupgw.sip.transaction;

import io.netty.util.NetUtil;
import java.util.List;
import java.util.StringJoiner;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/**
 * The first Via value of a message, which is the only one that we read (RFC 3261 20.42).
 *
 * @param text as it was written
 * @param host of its sent-by, without brackets. Empty if that is unreadable
 * @param port zero if it names none that can exist
 * @param branch empty if it has none, as in RFC 2543
 * @param symmetric whether it has rport (RFC 3581)
 */
record TopVia(String text, String host, int port, String branch, boolean symmetric) {
  static final TopVia NONE = new TopVia("", "", 0, "", false);

  /** Of a Via line. Null if that holds no value. */
  static @Nullable TopVia of(String line) {
    List<String> values = HeaderValue.split(line, ',');
    if (values.isEmpty()) {
      return null;
    }
    HeaderValue via = HeaderValue.parse(values.get(0));
    String sentBy = sentBy(via.value());
    int colon = sentBy.lastIndexOf(':');
    boolean bracketed = sentBy.startsWith("[");
    boolean hasPort = bracketed ? colon > sentBy.indexOf(']') : colon == sentBy.indexOf(':');
    String host = sentBy;
    int port = 0;
    if (colon >= 0 && hasPort) {
      port = HeaderValue.number(sentBy.substring(colon + 1).trim()).orElse(0);
      host = sentBy.substring(0, colon).trim();
    }
    return new TopVia(
        values.get(0),
        bracketed ? host.replace("[", "").replace("]", "") : host,
        port <= 0xFFFF ? port : 0,
        via.parameters().getOrDefault("branch", ""),
        via.parameters().containsKey("rport"));
  }

  boolean isReadable() {
    return !host.isEmpty();
  }

  /** As a response has it: with the true source (RFC 3261 18.2.1, RFC 3581 4). */
  String stamped(Flow arrival) {
    String source = NetUtil.toAddressString(arrival.remote().getAddress());
    if (!symmetric && source.equalsIgnoreCase(host)) {
      return text;
    }
    StringJoiner out = new StringJoiner(";");
    for (String part : HeaderValue.split(text, ';')) {
      int equals = part.indexOf('=');
      String name = equals < 0 ? part : part.substring(0, equals).trim();
      if (!name.equalsIgnoreCase("rport") && !name.equalsIgnoreCase("received")) {
        out.add(part);
      }
    }
    if (symmetric) {
      out.add("rport=" + arrival.remote().getPort());
    }
    return out.add("received=" + source).toString();
  }

  /** What follows the sent-protocol, without the comment that RFC 2543 allowed. */
  private static String sentBy(String value) {
    int slash = value.indexOf('/', value.indexOf('/') + 1);
    if (slash < 0) {
      return "";
    }
    String rest = value.substring(slash + 1).trim();
    int from = SipScanner.endOfWord(rest, 0);
    int comment = rest.indexOf('(', from);
    return rest.substring(from, comment < 0 ? rest.length() : comment).trim();
  }
}
