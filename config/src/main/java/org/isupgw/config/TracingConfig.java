package org.isupgw.config;

import java.net.InetSocketAddress;
import java.util.Optional;

/**
 * The traces of calls.
 *
 * @param enabled whether traces are kept; the export by HEP does not depend on it
 * @param memory octets for all traces; empty to go by the size of the heap
 * @param perCall octets for one trace
 */
public record TracingConfig(
    boolean enabled, Optional<Long> memory, long perCall, Optional<Hep> hep) {
  public static final TracingConfig DEFAULT =
      new TracingConfig(true, Optional.empty(), 64 << 10, Optional.empty());

  /** A HEP collector, such as Homer. */
  public record Hep(InetSocketAddress address, long captureId, Optional<String> password) {
    @Override
    public String toString() {
      return address + " as agent " + captureId;
    }
  }
}
