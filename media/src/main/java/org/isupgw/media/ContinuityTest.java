package org.isupgw.media;

/**
 * A loop or a check tone on a B-channel. If the gateway cannot provide it, no tone comes back,
 * which is what a failed check means.
 */
public interface ContinuityTest {
  /** Removes it; the channel may be opened at once. A second call does nothing. */
  void close();
}
