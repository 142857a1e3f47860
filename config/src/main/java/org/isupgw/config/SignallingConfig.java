package org.isupgw.config;

import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One M3UA association.
 *
 * @param listens whether {@code address} is ours to listen on, rather than one to connect to
 * @param routingContext unsigned, 32 bits
 * @param heartbeat the time between BEAT messages; zero for none
 */
public record SignallingConfig(
    String name,
    Protocol protocol,
    Transport transport,
    boolean listens,
    InetSocketAddress address,
    @Nullable Long routingContext,
    Duration heartbeat) {

  /** The adaptation layer. */
  public enum Protocol {
    M3UA
  }

  /** What carries it. */
  public enum Transport {
    SCTP,
    TCP
  }
}
