package org.isupgw.call;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isupgw.isup.IsupMessage;

/**
 * What has followed an IAM before any backward message, such as an APM. It may come before that IAM
 * has left, and belongs behind the IAM of every attempt.
 */
public final class Sequel {
  /** Application data has at most ten segments. */
  private static final int MOST = 16;

  private transient List<IsupMessage> messages = List.of();
  private transient int room = MOST;

  /** One that finds no room is not kept. */
  public void add(IsupMessage message) {
    if (room > 0) {
      room--;
      messages = Stream.concat(messages.stream(), Stream.of(message)).toList();
    }
  }

  public void replay(Consumer<IsupMessage> to) {
    messages.forEach(to);
  }

  /** A backward message has come, so there is no further attempt. */
  public void close() {
    room = 0;
    messages = List.of();
  }
}
