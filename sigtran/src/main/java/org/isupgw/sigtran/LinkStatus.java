package org.isupgw.sigtran;

import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a link stands.
 *
 * @param detail a plain sentence for the operator, such as "connection refused by 127.0.0.1:2905"
 * @param local the address listened on, with the real port, or that of the current connection
 * @param remote the peer, while connected
 * @param counters every counter, since the start
 */
public record LinkStatus(
    String name,
    State state,
    String detail,
    @Nullable InetSocketAddress local,
    @Nullable InetSocketAddress remote,
    Map<Counter, Long> counters) {

  /** From worst to best. */
  public enum State {
    /** No connection. */
    DOWN,
    /** Connected, but the ASP is not up, or the link is not yet aligned. */
    CONNECTED,
    /** Up, but carrying no traffic. */
    INACTIVE,
    /** Carrying traffic. */
    ACTIVE
  }

  public enum Counter {
    /** User messages sent. */
    SENT,
    /** User messages received and handed on. */
    RECEIVED,
    /** Input that was cut short, garbled or of an unknown kind. */
    MALFORMED,
    /** Well-formed input that was not for this node, or came in the wrong state. */
    DROPPED,
    /** User messages that were not sent, as the peer did not keep up or the link failed. */
    UNSENT,
    /** Errors that the peer reported. */
    ERRORS,
    /** Connections made. */
    CONNECTIONS,
    /** Connections turned away. */
    REFUSED;

    /** The name in the API and the metrics, such as "malformed". */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public long count(Counter counter) {
    return counters.getOrDefault(counter, 0L);
  }
}
