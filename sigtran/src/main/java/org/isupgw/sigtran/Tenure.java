package org.isupgw.sigtran;

/**
 * The right of this process to speak for its point code, where another may take its place. It is
 * asked and told on the links' thread, so it must not wait.
 */
public interface Tenure {
  /** Whether no other process can have taken over. */
  boolean isCertain();

  /**
   * A peer still had an ASP of ours as its active one at that moment or later.
   *
   * @param nanos a reading of {@link System#nanoTime}
   */
  void proven(long nanos);

  /** A peer says that an ASP which is not of this process has the traffic. */
  void overridden(String link);
}
