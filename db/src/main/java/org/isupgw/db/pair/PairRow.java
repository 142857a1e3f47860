package org.isupgw.db.pair;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code pair_call}.
 *
 * @param atMs when it was so, on the pair's clock
 * @param ended whether it stays only until the standby has seen that, and its call has a record
 * @param record as JSON, like the state
 */
public record PairRow(
    Key key, long atMs, boolean ended, @Nullable String record, @Nullable String state) {
  /** What a row stands for. */
  public enum Kind {
    CALL,
    /** A SIP release that is being repeated. */
    KEPT;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A peer chooses part of a release's id, so it is cut to what an index and a text can hold. */
  public record Key(Kind kind, String id) {
    private static final int LONGEST = 512;

    public Key {
      // Half a surrogate pair would come back from the database as a question mark.
      byte[] stored = id.substring(0, Math.min(id.length(), LONGEST)).getBytes(UTF_8);
      id = new String(stored, UTF_8).replace('\0', '?');
    }
  }
}
