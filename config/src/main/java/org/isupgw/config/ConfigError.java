package org.isupgw.config;

/**
 * One thing wrong with a configuration.
 *
 * @param line from 1; 0 if it concerns the file as a whole
 * @param key the path of the key, such as {@code sip.peers[0].address}; empty if there is none
 * @param mend what to do about it
 */
public record ConfigError(String file, int line, String key, String problem, String mend) {
  /** One line, in the form that editors jump to. */
  @Override
  public String toString() {
    String place = file + (line > 0 ? ":" + line : "") + (key.isEmpty() ? "" : ": " + key);
    return (place + ": " + problem + "; " + mend).replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
  }
}
