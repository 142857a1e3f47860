package org.isupgw.sigtran;

import java.util.Set;

/** The indications of the MTP service. They come in order, on an I/O thread, and must not block. */
public interface MtpUser {
  /** A message for this node has arrived. */
  void transfer(Msu msu);

  /** The destination can be reached. Every destination starts as unreachable. */
  void resume(Spc destination);

  /** The destination can no longer be reached. */
  void pause(Spc destination);

  /**
   * The messages with these SLS values, from 0 to 15, take another link from now on. The
   * destination stays reachable, but those that were on their way may be lost.
   */
  default void rerouted(Spc destination, Set<Integer> slsValues) {}

  /**
   * The way to the destination is congested. There is no indication of the end: it is repeated
   * while the congestion lasts.
   */
  default void congested(Spc destination) {}

  /** The destination is reachable, but the user part with this service indicator is not. */
  default void userPartUnavailable(Spc destination, int serviceIndicator, Unavailability cause) {}

  /**
   * Whether this node has the user part. If not, its messages are dropped, over M2PA with a UPU.
   */
  default boolean serves(int serviceIndicator) {
    return true;
  }
}
