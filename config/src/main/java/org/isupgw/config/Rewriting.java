package org.isupgw.config;

import java.util.Map;
import java.util.Optional;
import org.isupgw.isup.NatureOfAddress;

/** Rules that change the numbers of a call, each under its prefix. */
public record Rewriting(Map<String, Rule> called, Map<String, Rule> calling) {
  public Rewriting {
    called = Map.copyOf(called);
    calling = Map.copyOf(calling);
  }

  /**
   * What becomes of a number.
   *
   * @param label where it stands in the file
   * @param whole whether the replacement stands for the whole number, and not only for the prefix
   * @param nature empty if it follows from the form of the new number
   */
  public record Rule(
      String label,
      String prefix,
      String replacement,
      boolean whole,
      Optional<NatureOfAddress> nature) {}
}
