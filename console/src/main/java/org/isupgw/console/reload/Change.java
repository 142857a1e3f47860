package org.isupgw.console.reload;

import com.fasterxml.jackson.annotation.JsonValue;
import com.google.common.base.Ascii;
import java.util.Locale;
import org.isupgw.config.RestartKeys;
import org.jspecify.annotations.Nullable;

/**
 * One difference between what runs and what the file says. It holds no secret.
 *
 * @param key as in {@code sip.peers[core].address}
 * @param restart whether it waits for a restart
 */
public record Change(
    String key,
    Change.Kind kind,
    @Nullable String before,
    @Nullable String after,
    boolean restart) {
  private static final int LONGEST = 2000;

  /** What happens to the key. */
  public enum Kind {
    ADDED,
    REMOVED,
    CHANGED;

    @JsonValue
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Change of(String key, @Nullable Object before, @Nullable Object after) {
    Kind kind = before == null ? Kind.ADDED : after == null ? Kind.REMOVED : Kind.CHANGED;
    return new Change(cut(key), kind, text(before), text(after), RestartKeys.cover(key));
  }

  /** Stands for the changes of a list or table that are not listed. */
  static Change more(String table, long count) {
    return new Change(table + "[" + count + " more]", Kind.CHANGED, null, null, false);
  }

  private static @Nullable String text(@Nullable Object value) {
    return value == null ? null : cut(value.toString());
  }

  private static String cut(String text) {
    return Ascii.truncate(text, LONGEST, "...");
  }

  /** One line, for the log. */
  @Override
  public String toString() {
    String what =
        before == null && after == null
            ? ""
            : switch (kind) {
              case ADDED -> " added: " + after;
              case REMOVED -> " removed: " + before;
              case CHANGED -> " changed from " + before + " to " + after;
            };
    return (key + what).replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
  }
}
