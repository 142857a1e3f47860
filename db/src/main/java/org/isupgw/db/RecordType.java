package org.isupgw.db;

import java.util.Locale;

/** What a record stands for. Each call has exactly one record that is not {@link #INTERIM}. */
public enum RecordType {
  /** The call has ended. */
  FINAL,
  /** The call is still up. Never to be billed. */
  INTERIM,
  /** The gateway died during the call, whose real end is not known. */
  INTERRUPTED;

  private final String word = name().toLowerCase(Locale.ROOT);

  /** As it is stored and exported. */
  public String word() {
    return word;
  }

  static RecordType of(String word) {
    return valueOf(word.toUpperCase(Locale.ROOT));
  }
}
